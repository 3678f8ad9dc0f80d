local list = {}
for x = 0, 1000000 do list[x + 1] = x end

return function()
  for i = 1, #list do
    if list[i] == 1000000 then return list[i] end
  end
end
