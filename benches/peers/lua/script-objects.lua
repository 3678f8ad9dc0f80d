local function class()
  local methods = {}
  methods.__index = methods
  return methods
end

local Circle, Box, Tally = class(), class(), class()
function Circle:area() return math.pi * self.radius * self.radius end
function Box:area() return self.width * self.height end
function Tally:add(shape)
  local area = shape:area()
  self.total = self.total + area
  if area > 500 then self.large = self.large + 1 end
end

return function()
  local tally = setmetatable({ total = 0.0, large = 0 }, Tally)
  for i = 0, 1000000 - 1 do
    tally:add(i % 3 == 0 and setmetatable({ radius = i % 17 }, Circle)
      or setmetatable({ width = i % 29, height = i % 31 }, Box))
  end
  return math.floor(tally.total) + tally.large
end
