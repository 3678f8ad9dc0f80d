local Random = require("random")
local data = Random.series(5, 10000000, Random.double)

return function()
  local sqrt, total = math.sqrt, 0.0
  for i = 1, #data do
    local y = sqrt(data[i]) * 100.0
    if y > 25.0 then total = total + y end
  end
  return math.floor(total / 1000 + 0.5)
end
