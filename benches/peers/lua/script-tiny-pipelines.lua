local hand = { 4, 11, 7, 2, 19 }

return function()
  local total = 0
  for i = 0, 200000 - 1 do
    local floor = i % 12
    for j = 1, #hand do
      local x = hand[j]
      if x > floor then total = total + x + floor end
    end
  end
  return total
end
