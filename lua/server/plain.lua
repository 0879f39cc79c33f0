-- Copies a value from outside into one that crosses to the core whole. msgpack would silently garble invalid UTF-8
-- and drop deep tables, and a function cannot cross at all.

local MAX_DEPTH = 8
local MAX_VALUES = 20000

---@param root any
---@return any
return function(root)
    local remaining = MAX_VALUES

    ---@param value any
    ---@param depth integer
    ---@return any
    local function copy(value, depth)
        local kind = type(value) --[[@as string]]

        -- Another resource's function arrives as such a table, and even a copy would be packed as a function.
        if kind == 'table' and rawget(value, '__cfx_functionReference') then kind = 'function' end

        remaining = remaining - 1

        if remaining < 0 then error(('more than %d values'):format(MAX_VALUES), 0) end
        if depth > MAX_DEPTH then error(('tables nested more than %d deep'):format(MAX_DEPTH), 0) end

        if kind == 'table' then
            local result = {}

            for key, item in next, value do
                result[math.type(key) == 'integer' and key or tostring(key)] = copy(item, depth + 1)
            end

            return result
        end

        if kind == 'vector3' or kind == 'vector4' then return { x = value.x, y = value.y, z = value.z } end

        local crosses = kind == 'nil' or kind == 'boolean' or kind == 'number' or (kind == 'string' and utf8.len(value))

        -- The core refuses this wherever it stands, and names the place.
        if not crosses then return { unusable = kind } end

        return value
    end

    return copy(root, 0)
end
