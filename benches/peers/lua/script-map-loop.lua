local Random = require("random")
local random, events = Random.new(25), {}
for i = 1, 500000 do events[i] = ("user%d"):format(random:int(3000)) end

return function()
  local seen, users, regulars = {}, 0, {}
  for i = 1, #events do
    local user = events[i]
    local count = (seen[user] or 0) + 1
    seen[user] = count
    if count == 1 then users = users + 1 end
    if count == 180 then regulars[#regulars + 1] = user end
  end
  return #regulars * 10000 + users
end
