local Random = require("random")
local regions = { "north", "south", "east", "west", "centre" }
local random, orders = Random.new(7), {}
for i = 1, 1000000 do
  orders[i] = { id = i, region = regions[random:int(5) + 1], cents = random:int(10000), quantity = 1 + random:int(9) }
end

return function()
  local revenue = {}
  for i = 1, #orders do
    local order = orders[i]
    if order.quantity > 2 then revenue[order.region] = (revenue[order.region] or 0) + order.cents * order.quantity end
  end
  return revenue.north - revenue.west
end
