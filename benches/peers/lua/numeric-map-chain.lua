return function()
  local total = 0
  for x = 0, 10000000 - 1 do
    local y = ((x + 7) * 3 ~ 21) - 5
    -- Java's remainder keeps the sign of y.
    total = total + (y < 0 and -(-y % 1000) or y % 1000)
  end
  return total
end
