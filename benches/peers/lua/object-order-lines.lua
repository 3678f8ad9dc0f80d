local Random = require("random")
local random, orders = Random.new(23), {}
for i = 1, 150000 do
  local customer, items = random:int(5000), {}
  for j = 1, 1 + random:int(5) do
    local product = ("product-%d"):format(random:int(800))
    local quantity = 1 + random:bits(2)
    items[j] = { product = product, quantity = quantity, cents = random:int(20000) }
  end
  orders[i] = { customer = customer, items = items }
end

return function()
  local revenue, sums = {}, {}
  for i = 1, #orders do
    local order = orders[i]
    if order.customer % 4 ~= 0 then
      for _, item in ipairs(order.items) do
        revenue[item.product] = (revenue[item.product] or 0) + item.cents * item.quantity
      end
    end
  end
  for _, sum in pairs(revenue) do sums[#sums + 1] = sum end
  table.sort(sums, function(a, b) return a > b end)
  return sums[1] + sums[2] + sums[3] + sums[4] + sums[5]
end
