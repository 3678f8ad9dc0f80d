local Random = require("random")
local lines = Random.series(9, 100000, function(random)
  local words = {}
  for i = 1, 10 do words[i] = "Word" .. random:int(5000) end
  return table.concat(words, " ")
end)

return function()
  local lower, counts, size = string.lower, {}, 0
  for i = 1, #lines do
    for word in lines[i]:gmatch("[^ ]+") do
      local key = lower(word)
      local count = counts[key]
      if not count then count, size = 0, size + 1 end
      counts[key] = count + 1
    end
  end
  return size * 1000 + counts.word42
end
