local Random = require("random")
local data = Random.series(2, 10000000, Random.long, 1000)

return function()
  local count = 0
  for i = 1, #data do
    local x = data[i]
    if x > 50 and x % 3 ~= 0 and x < 950 and x % 7 ~= 0 then count = count + 1 end
  end
  return count
end
