local Random = require("random")
local data = Random.series(1, 1000000, Random.int, 1000)

return function()
  local seen, count = {}, 0
  for i = 1, #data do
    local x = data[i]
    if not seen[x] then seen[x], count = true, count + 1 end
  end
  return count
end
