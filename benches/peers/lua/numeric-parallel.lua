-- Lua has no threads.
return function()
  local total = 0
  for x = 0, 40000000 - 1 do
    if x % 3 == 0 then total = total + x * x % 1009 end
  end
  return total
end
