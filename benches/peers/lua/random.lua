-- The sequence of java.util.Random, for bounds that are not powers of two; see ../src/random.rs.
-- LuaJIT's numbers are doubles, so the 48-bit state is kept in two halves.
local floor = math.floor
local HALF, WORD = 0x1000000, 0x100000000
local MULTIPLIER_HIGH, MULTIPLIER_LOW = 0x5DE, 0xECE66D

local function xor(a, b)
  if a == 0 or b == 0 then return a + b end
  return (a + b) % 2 + 2 * xor(floor(a / 2), floor(b / 2))
end

local Random = {}
Random.__index = Random

function Random.new(seed)
  return setmetatable({ high = MULTIPLIER_HIGH, low = xor(seed, MULTIPLIER_LOW) }, Random)
end

function Random:bits(count)
  local low = self.low * MULTIPLIER_LOW + 11
  self.high = (self.high * MULTIPLIER_LOW + self.low * MULTIPLIER_HIGH + floor(low / HALF)) % HALF
  self.low = low % HALF
  return floor((self.high * HALF + self.low) / 2 ^ (48 - count))
end

function Random:int(bound)
  local draw
  repeat draw = self:bits(31) until draw < floor(2 ^ 31 / bound) * bound
  return draw % bound
end

function Random:long(bound)
  local high = self:bits(32)
  local low = self:bits(32)
  if low >= WORD / 2 then high = (high - 1) % WORD end -- Java adds the low word as a signed number.
  return (high % bound * 0x10000 % bound * 0x8000 + floor(low / 2)) % bound
end

function Random:double()
  return (self:bits(26) * 2 ^ 27 + self:bits(27)) / 2 ^ 53
end

-- The first `count` values that `draw(generator, bound)` takes from a new generator.
function Random.series(seed, count, draw, bound)
  local random, values = Random.new(seed), {}
  for i = 1, count do values[i] = draw(random, bound) end
  return values
end

return Random
