local Random = require("random")
local outer = Random.series(3, 100000, Random.long, 100)
local inner = Random.series(4, 100, Random.long, 100)

return function()
  local total = 0
  for i = 1, #outer do
    local a = outer[i]
    for j = 1, #inner do total = total + a * inner[j] end
  end
  return total
end
