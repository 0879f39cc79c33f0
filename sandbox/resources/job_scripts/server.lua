-- Each of these sets a job as a boss menu would, so the framework cannot tell them from one.

---The highest grade that each player has had in each job. Like a full list of ps-multijob, it forgets no grade.
---@type table<integer, table<string, integer>>
local lists = {}
---The job that each player's Discord role stands for, and how many milliseconds Discord takes to say so.
---@type table<integer, { job: string, delay: integer }?>
local roles = {}
---@type table<integer, string?>
local insisted = {}

local isSetting = false

---@param source integer
---@param job string `JOB:GRADE`.
local function setJob(source, job)
    TriggerEvent('sandbox:setJob', source, job)
end

---@param source integer
---@param name string
---@param grade integer? Nil if they have lost the job.
local function onJob(source, name, grade)
    local list = lists[source] or {}

    lists[source] = list

    if grade then list[name] = math.max(grade, list[name] or 0) end

    local wanted = insisted[source]

    if not wanted or isSetting or wanted == ('%s:%s'):format(name, grade) then return end

    isSetting = true
    setJob(source, wanted)
    SetTimeout(100, function() isSetting = false end)
end

---@param source integer
local function onLoad(source)
    local role = roles[source]

    if role then SetTimeout(role.delay, function() setJob(source, role.job) end) end
end

AddEventHandler('QBCore:Server:OnJobUpdate', function(source, job) onJob(source, job.name, job.grade.level) end)
AddEventHandler('qbx_core:server:onGroupUpdate', onJob)
AddEventHandler('esx:setJob', function(source, job) onJob(source, job.name, job.grade) end)
AddEventHandler('ox:setGroup', onJob)

AddEventHandler('QBCore:Server:PlayerLoaded', function(player) onLoad(player.PlayerData.source) end)
AddEventHandler('esx:playerLoaded', onLoad)
AddEventHandler('ox:playerLoaded', onLoad)

---@param name string
---@param run fun(source: integer, job: string?, rest: string?)
local function command(name, run)
    RegisterCommand(name, function(_, args) run(math.tointeger(tonumber(args[1])) or 0, args[2], args[3]) end, true)
end

command('multijob', function(source, name)
    local grade = (lists[source] or {})[name or '']

    if not grade then return print('[multijob] That job is not on the list.') end

    print(('[multijob] Takes %s:%d.'):format(name, grade))
    setJob(source, ('%s:%d'):format(name, grade))
end)

command('discordrole', function(source, job, delay)
    roles[source] = job and { job = job, delay = math.tointeger(tonumber(delay or '')) or 0 } or nil
end)

command('insist', function(source, job)
    insisted[source] = job

    if job then setJob(source, job) end
end)
