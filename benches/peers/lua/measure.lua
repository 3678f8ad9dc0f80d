-- lua measure.lua FILE SECONDS: times the function that FILE returns, and prints its answer and the nanoseconds
-- of the fastest call. Plain Lua has only a processor clock, which can only favour it.
package.path = arg[0]:gsub("measure%.lua$", "?.lua")

local run = dofile(arg[1])
local answer = run()
local deadline, calls, fastest = os.clock() + tonumber(arg[2]), 0, math.huge
while calls < 3 or os.clock() < deadline do
  local start = os.clock()
  assert(run() == answer, "the answer changed")
  fastest = math.min(fastest, os.clock() - start)
  calls = calls + 1
end
print(string.format("%.0f %.0f", answer, fastest * 1e9))
