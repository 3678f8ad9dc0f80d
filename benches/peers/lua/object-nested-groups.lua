local Random = require("random")
local random, staff = Random.new(21), {}
for i = 1, 300000 do
  local department = ("dept-%d"):format(random:int(40))
  local level = random:int(3)
  staff[i] = { name = "e" .. i, department = department, level = level, salary = 30000 + random:int(90000) }
end

return function()
  local best = {}
  for i = 1, #staff do
    local employee = staff[i]
    local by_level = best[employee.department] or {}
    best[employee.department] = by_level
    local other = by_level[employee.level]
    if not other or employee.salary > other.salary then by_level[employee.level] = employee end
  end
  local total = 0
  for _, by_level in pairs(best) do
    for _, employee in pairs(by_level) do total = total + employee.salary end
  end
  return total
end
