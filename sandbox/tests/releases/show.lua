-- Spells a value the same way each time, telling integers from floats and from digits.
local function show(value)
    if type(value) == 'string' then return ('%q'):format(value) end
    if type(value) ~= 'table' then return tostring(value) end

    local entries = {}

    for key, item in pairs(value) do entries[#entries + 1] = ('%s = %s'):format(key, show(item)) end

    table.sort(entries)

    return ('{ %s }'):format(table.concat(entries, ', '))
end

return show
