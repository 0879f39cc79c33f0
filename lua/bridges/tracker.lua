-- Frameworks announce a logout while they still hold the character, and a job change can fall into that gap.

---@class Tracker
---@field load fun(source: integer|string, isNew: boolean?)
---@field change fun(source: integer|string)
---@field unload fun(source: integer|string)

---Frameworks pass on a server id as their caller gave it, so it may be a string.
---@param id integer|string
---@return integer
local function toSource(id)
    return math.tointeger(tonumber(id)) or error(('expected a server id, got %s'):format(id))
end

---@param read fun(source: integer): Character? What the framework holds for a player.
---@return fun(source: integer): Character? character The same, but nil from a logout until the next load.
---@return fun(report: ReportCharacter): Tracker track Starts afresh.
return function(read)
    ---@type table<integer, true>
    local loggedOut = {}

    local function character(source)
        if loggedOut[source] then return nil end

        return read(source)
    end

    local function track(report)
        local tracker = {}

        loggedOut = {}

        function tracker.load(id, isNew)
            local source = toSource(id)

            loggedOut[source] = nil
            report(source, read(source), isNew)
        end

        function tracker.change(id)
            local source = toSource(id)

            if not loggedOut[source] then report(source, read(source)) end
        end

        function tracker.unload(id)
            local source = toSource(id)

            -- Not on `playerDropped`, since some frameworks announce the logout after that.
            for other in pairs(loggedOut) do
                if not DoesPlayerExist(tostring(other)) then loggedOut[other] = nil end
            end

            loggedOut[source] = true
            report(source, nil)
        end

        return tracker
    end

    return character, track
end
