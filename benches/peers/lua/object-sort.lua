local Random = require("random")
local people = Random.series(8, 200000, function(random)
  return { name = "p" .. random:int(100000), age = random:int(90) }
end)

return function()
  local sorted = table.move(people, 1, #people, 1, {})
  table.sort(sorted, function(a, b)
    if a.age ~= b.age then return a.age > b.age end
    return a.name < b.name
  end)
  local name, hash = sorted[1001].name, 0
  for i = 1, #name do hash = (hash * 31 + name:byte(i)) % 2 ^ 32 end
  return hash < 2 ^ 31 and hash or hash - 2 ^ 32
end
