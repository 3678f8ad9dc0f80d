local Random = require("random")
local random, lines = Random.new(22), {}
for i = 1, 300000 do
  local city = random:int(200)
  local minutes = random:int(120)
  lines[i] = ("%d, city %d,%d,%s"):format(i - 1, city, minutes, random:int(9000) / 100)
end

local function parse(line)
  local city, minutes, fare = line:match("^[^,]*,%s*([^,]-)%s*,([^,]*),([^,]*)")
  return { city = city, minutes = tonumber(minutes), fare = tonumber(fare) }
end

return function()
  local sums, counts, cities = {}, {}, 0
  for i = 1, #lines do
    local trip = parse(lines[i])
    if trip.minutes >= 10 then
      local city = trip.city
      if not sums[city] then sums[city], counts[city], cities = 0, 0, cities + 1 end
      sums[city], counts[city] = sums[city] + trip.fare, counts[city] + 1
    end
  end
  return cities + math.floor(sums["city 7"] / counts["city 7"] * 1000 + 0.5)
end
