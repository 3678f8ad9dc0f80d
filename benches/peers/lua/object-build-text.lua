local Random = require("random")
local random, names = Random.new(24), {}
for i = 1, 300000 do
  local given = random:int(900)
  names[i] = ("given%d family%d"):format(given, random:int(9000))
end

return function()
  local parts, count = {}, 0
  for i = 1, #names do
    local name = names[i]
    if name:sub(-1) ~= "7" then
      count = count + 1
      parts[count] = name:sub(name:find(" ", 1, true) + 1):upper() .. ", " .. name:sub(1, 1) .. "."
    end
  end
  return #table.concat(parts, "; ")
end
