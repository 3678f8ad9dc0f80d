local Random = require("random")
local random, log = Random.new(10), assert(io.open("access.log", "w"))
for _ = 1, 1000000 do
  log:write(random:int(10) == 0 and "ERROR" or "INFO", ",/item/", random:int(1000), ",", random:int(500), "\n")
end
log:close()

return function()
  local total = 0
  for line in io.lines("access.log") do
    if line:sub(1, 5) == "ERROR" then total = total + tonumber(line:match("^[^,]*,[^,]*,([^,]*)")) end
  end
  return total
end
