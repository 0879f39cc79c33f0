---@class SandboxCharacter
---@field identifier string
---@field firstName string
---@field lastName string
---@field job? string
---@field grade? integer
---@field license string Hex, without a prefix.

---@class StandinFramework
---@field save fun(character: SandboxCharacter): boolean? Whether it is new, where the framework tells that.
---@field load fun(source: integer, character: SandboxCharacter, isNew: boolean?) Called after `save`.
---@field logout fun(source: integer) Does nothing if no character is loaded.
---@field setJob fun(source: integer, job: string, grade: integer?)
---@field ownVehicle fun(identifier: string, plate: string, model: string)

---The names of the grades from 0, of which the last is the boss. A character may also be given a job that is not here.
Standin.jobs = {
    police = { label = 'Police', grades = { 'Recruit', 'Officer', 'Sergeant', 'Lieutenant', 'Chief' } },
    bcso = { label = 'Sheriff', grades = { 'Recruit', 'Deputy', 'Sheriff' } },
    ambulance = { label = 'EMS', grades = { 'Trainee', 'Paramedic', 'Doctor' } },
    taxi = { label = 'Taxi', grades = { 'Trainee', 'Driver', 'Manager' } },
    unemployed = { label = 'Civilian', grades = { 'Freelancer' } },
}

---Those jobs in a framework's own shape.
---@param define fun(level: integer, name: string, isBoss: boolean): any, any A grade's key and its value.
---@return table<string, table>
function Standin.defineJobs(define)
    local jobs = {}

    for job, definition in pairs(Standin.jobs) do
        local grades = {}

        for place, name in ipairs(definition.grades) do
            local key, value = define(place - 1, name, place > 1 and place == #definition.grades)

            if key then grades[key] = value end
        end

        jobs[job] = { name = job, label = definition.label, grades = grades }
    end

    return jobs
end

---@param text? string `JOB` or `JOB:GRADE`.
---@return string job
---@return integer? grade
local function splitJob(text)
    local job, grade = (text or ''):match('^(.*):(%d+)$')

    return job or text or 'unemployed', math.tointeger(tonumber(grade or ''))
end

local queue = {}

---Runs one job at a time, so that a vehicle cannot reach the database before its owner.
---@param job function
local function enqueue(job)
    queue[#queue + 1] = job

    if #queue > 1 then return end

    local errors = {}

    while queue[1] do
        local ok, message = pcall(queue[1])

        if not ok then errors[#errors + 1] = tostring(message) end

        table.remove(queue, 1)
    end

    if errors[1] then error(table.concat(errors, '\n'), 0) end
end

---Connects a framework to the events that the sandbox drives it with.
---@param framework StandinFramework
function Standin.framework(framework)
    AddEventHandler('sandbox:saveCharacter', function(character)
        character.job, character.grade = splitJob(character.job)
        enqueue(function() framework.save(character) end)
    end)

    AddEventHandler('sandbox:loadCharacter', function(source, character)
        character.job, character.grade = splitJob(character.job)
        enqueue(function()
            framework.logout(tonumber(source))
            framework.load(tonumber(source), character, framework.save(character))
        end)
    end)

    AddEventHandler('sandbox:logout', function(source)
        enqueue(function() framework.logout(tonumber(source)) end)
    end)

    AddEventHandler('sandbox:ownVehicle', function(identifier, plate, model)
        enqueue(function() framework.ownVehicle(tostring(identifier), plate, model:lower()) end)
    end)

    -- Not queued, so that it can land in the middle of a logout.
    AddEventHandler('sandbox:setJob', function(source, job)
        framework.setJob(tonumber(source), splitJob(job))
    end)
end

---@param text string
---@return string
function Standin.trim(text)
    return text:match('^%s*(.-)%s*$')
end
