-- Frameworks announce a logout while they still hold the character, and a job change can fall into that gap.

---@class Tracker
---@field load fun(source: integer|string, isNew: boolean?)
---@field change fun(source: integer|string)
---For an event that is raised for much else: reports only a new id, name or callsign. `told` is the character as the
---event has it, which saves asking the framework.
---@field edit fun(source: integer|string, told: Character?)
---@field unload fun(source: integer|string)
---@field drop fun(source: integer|string) For a framework that announces no logout when a player leaves.

---Frameworks pass on a server id as their caller gave it, so it may be a string.
---@param id integer|string
---@return integer
local function toSource(id)
    return math.tointeger(tonumber(id)) or error(('expected a server id, got %s'):format(id))
end

---@param a Character
---@param b Character?
---@return boolean
local function isSamePerson(a, b)
    return b ~= nil and a.id == b.id and a.firstName == b.firstName and a.lastName == b.lastName
        and a.callsign == b.callsign
end

---@param source integer
---@return string[]
local function licencesOf(source)
    local licences = {}

    -- The native matches a prefix, so without the colon the first could give the second.
    for _, prefix in ipairs({ 'license:', 'license2:' }) do
        licences[#licences + 1] = GetPlayerIdentifierByType(tostring(source), prefix)
    end

    return licences
end

---@param readFramework fun(source: integer): Character? What the framework holds for a player.
---@return fun(source: integer): Character? character The same, but nil from a logout until the next load.
---@return fun(report: ReportCharacter): Tracker track Starts afresh.
return function(readFramework)
    ---@type table<integer, boolean?>
    local loggedOut = {}
    ---@type table<integer, Character?>
    local reported = {}

    local function read(source)
        local current = readFramework(source)

        if current then current.licences = licencesOf(source) end

        return current
    end

    local function character(source)
        if loggedOut[source] then return nil end

        local current = read(source)

        -- Whoever was online before the attach is asked for, not reported.
        reported[source] = reported[source] or current

        return current
    end

    local function track(report)
        local tracker = {}

        loggedOut = {}
        reported = {}

        local function send(source, current, isNew)
            reported[source] = DoesPlayerExist(tostring(source)) and current or nil
            report(source, current, isNew)
        end

        function tracker.load(id, isNew)
            local source = toSource(id)

            loggedOut[source] = nil
            send(source, read(source), isNew)
        end

        function tracker.change(id)
            local source = toSource(id)

            if not loggedOut[source] then send(source, read(source)) end
        end

        function tracker.edit(id, told)
            local source = toSource(id)
            local last = reported[source]

            if not last or isSamePerson(last, told) then return end

            local current = read(source)

            if not isSamePerson(last, current) then send(source, current) end
        end

        function tracker.drop(id)
            reported[toSource(id)] = nil
        end

        function tracker.unload(id)
            local source = toSource(id)

            -- Not on `playerDropped`, since some frameworks announce the logout after that.
            for other in pairs(loggedOut) do
                if not DoesPlayerExist(tostring(other)) then loggedOut[other] = nil end
            end

            loggedOut[source] = true
            send(source, nil)
        end

        return tracker
    end

    return character, track
end
