local floor, sqrt = math.floor, math.sqrt

local function is_prime(n)
  for d = 2, floor(sqrt(n)) do
    if n % d == 0 then return false end
  end
  return true
end

return function()
  local count = 0
  for n = 2, 200000 - 1 do
    if is_prime(n) then count = count + 1 end
  end
  return count
end
