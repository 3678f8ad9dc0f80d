return function()
  local limit, composite, total = 2000000, {}, 0
  for n = 1, limit do composite[n] = false end
  for n = 2, limit do
    if not composite[n] then
      total = total + n
      for multiple = n * n, limit, n do composite[multiple] = true end
    end
  end
  return total
end
