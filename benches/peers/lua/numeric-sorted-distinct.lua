local Random = require("random")
local data = Random.series(1, 1000000, Random.int, 50000)
table.sort(data)

return function()
  local copy = table.move(data, 1, #data, 1, {})
  table.sort(copy)
  local total, previous = 0, nil
  for i = 1, #copy do
    local x = copy[i]
    if x ~= previous then total, previous = total + x, x end
  end
  return total
end
