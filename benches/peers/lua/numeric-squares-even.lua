local Random = require("random")
local data = Random.series(1, 10000000, Random.long, 1000)

return function()
  local total = 0
  for i = 1, #data do
    local x = data[i]
    if x % 2 == 0 then total = total + x * x end
  end
  return total
end
