-- Many deadlines on few timers. FXServer cannot clear a timeout once the tick that set it is over, so a timer for each
-- query would outlive it.

local deadlines = {
    ---@type fun(id: integer)
    onExpiry = function(_) end,
}

---@type table<integer, integer> Order id to the game time at which it expires.
local due = {}
---@type table<integer, true> The times that have a timer.
local alarms = {}

---@type fun(alarm: integer)
local ring

---@param time integer
local function wakeBy(time)
    for alarm in pairs(alarms) do
        if alarm <= time then return end
    end

    alarms[time] = true
    SetTimeout(math.max(time - GetGameTimer(), 0), function() ring(time) end)
end

---@param alarm integer
function ring(alarm)
    local now = math.max(alarm, GetGameTimer())
    local expired = {}

    alarms[alarm] = nil

    for id, time in pairs(due) do
        if time <= now then expired[#expired + 1] = id end
    end

    table.sort(expired)

    for _, id in ipairs(expired) do
        -- An earlier one in this list may have cancelled it, or crashed the core and freed its id.
        if due[id] and due[id] <= now then
            due[id] = nil
            deadlines.onExpiry(id)
        end
    end

    local soonest = math.maxinteger

    for _, time in pairs(due) do soonest = math.min(time, soonest) end

    -- A Lua table keeps the size of its busiest moment.
    if next(due) then wakeBy(soonest) else due = {} end
end

---@param id integer
---@param milliseconds integer
function deadlines.set(id, milliseconds)
    due[id] = GetGameTimer() + milliseconds
    wakeBy(due[id])
end

---@param id integer
---@return boolean wasSet
function deadlines.clear(id)
    local wasSet = due[id] ~= nil

    due[id] = nil

    return wasSet
end

function deadlines.clearAll()
    due = {}
end

return deadlines
