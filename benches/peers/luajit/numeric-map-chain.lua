-- LuaJIT has no bitwise operators.
local bxor = require("bit").bxor

return function()
  local total = 0
  for x = 0, 10000000 - 1 do total = total + (bxor((x + 7) * 3, 21) - 5) % 1000 end
  return total
end
