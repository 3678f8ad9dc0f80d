local Random = require("random")
local data = Random.series(6, 1000000, Random.long, 1000000000)

return function()
  local copy = table.move(data, 1, #data, 1, {})
  table.sort(copy)
  local total = 0
  for i = 1, 10 do total = total + copy[i] end
  return total
end
