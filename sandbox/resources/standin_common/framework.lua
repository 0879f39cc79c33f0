---@class SandboxCharacter
---@field identifier string
---@field firstName string
---@field lastName string
---@field job? string Nil keeps what the framework has saved.
---@field grade? integer
---@field license string Hex, without a prefix.

---@class StandinFramework
---@field save fun(character: SandboxCharacter): boolean? Whether it is new, where the framework tells that.
---@field load fun(source: integer, character: SandboxCharacter, isNew: boolean?) Called after `save`.
---@field logout fun(source: integer) Does nothing if no character is loaded.
---@field setJob fun(source: integer, job: string, grade: integer?)
---@field ownVehicle fun(identifier: string, plate: string, model: string)

---The names of the grades from 0, of which the last is the boss. A character may also be given a job that is not here.
---@type table<string, { label: string, type: string?, grades: string[], gradesOf: string? }>
Standin.jobs = {
    police = { label = 'Police', type = 'leo', grades = { 'Recruit', 'Officer', 'Sergeant', 'Lieutenant', 'Chief' } },
    bcso = { label = 'Sheriff', type = 'leo', grades = { 'Recruit', 'Deputy', 'Sheriff' } },
    ambulance = { label = 'EMS', type = 'ems', grades = { 'Trainee', 'Paramedic', 'Doctor' } },
    taxi = { label = 'Taxi', grades = { 'Trainee', 'Driver', 'Manager' } },
    unemployed = { label = 'Civilian', grades = { 'Freelancer' } },
}

---The names in the convar `sandbox:grades:<job>`, or else the usual ones.
---@param job string
---@return string[]
local function gradeNames(job)
    local names = {}

    for name in GetConvar('sandbox:grades:' .. job, ''):gmatch('[^,]+') do names[#names + 1] = Standin.trim(name) end

    return names[1] and names or Standin.jobs[job].grades
end

---Those jobs in a framework's own shape.
---@param define fun(level: integer, name: string, isBoss: boolean): any, any A grade's key and its value.
---@return table<string, table>
function Standin.defineJobs(define)
    local jobs = {}

    for job, definition in pairs(Standin.jobs) do
        local names, grades = gradeNames(definition.gradesOf or job), {}

        for place, name in ipairs(names) do
            local key, value = define(place - 1, name, place > 1 and place == #names)

            if key then grades[key] = value end
        end

        jobs[job] = { name = job, label = definition.label, type = definition.type, grades = grades }
    end

    return jobs
end

---Whether the job is one of those, and has no such grade.
---@param job string
---@param level integer
---@return boolean
function Standin.lacksGrade(job, level)
    local definition = Standin.jobs[job]

    return definition ~= nil and not gradeNames(definition.gradesOf or job)[level + 1]
end

---@param text? string `JOB` or `JOB:GRADE`.
---@return string job
---@return integer? grade
local function splitJob(text)
    local job, grade = (text or ''):match('^(.*):(%d+)$')

    return job or text or 'unemployed', math.tointeger(tonumber(grade or ''))
end

---@param character SandboxCharacter Its job is as typed, until this returns.
local function readJob(character)
    if character.job == '-' then
        character.job = nil
    else
        character.job, character.grade = splitJob(character.job)
    end
end

---@return fun(work: function) enqueue Runs one piece of work at a time, in the thread of whoever found the queue empty.
local function newQueue()
    local queue = {}

    return function(work)
        queue[#queue + 1] = work

        if #queue > 1 then return end

        local errors = {}

        while queue[1] do
            local ok, message = pcall(queue[1])

            if not ok then errors[#errors + 1] = tostring(message) end

            table.remove(queue, 1)
        end

        if errors[1] then error(table.concat(errors, '\n'), 0) end
    end
end

-- The sandbox's lines take turns, so that a vehicle cannot reach the database before its owner.
local enqueue = newQueue()
local enqueueWrite = newQueue()

---Returns before the statement has run, as the frameworks' saves do.
---@param statement string
---@param values any[]
function Standin.write(statement, values)
    Citizen.CreateThreadNow(function()
        enqueueWrite(function() MySQL.query.await(statement, values) end)
    end)
end

---Waits until every such statement so far has run.
function Standin.awaitWrites()
    local written = promise.new()

    enqueueWrite(function() written:resolve(true) end)
    Citizen.Await(written)
end

---Saves every player at intervals. Unlike the originals, it rests within five minutes of the last one leaving.
---@param minutes integer A multiple of five.
---@param players table<integer, table>
---@param save fun(player: table)
---@return fun() wake To be called when a character loads.
function Standin.saveEvery(minutes, players, save)
    local isRunning = false

    local function run()
        local passed = 0

        repeat
            Wait(5 * 60 * 1000)
            passed = passed + 5

            if passed % minutes == 0 then
                for _, player in pairs(players) do save(player) end
            end
        until not next(players)

        isRunning = false
    end

    return function()
        if isRunning then return end

        isRunning = true
        Citizen.CreateThreadNow(run)
    end
end

---Connects a framework to the events that the sandbox drives it with.
---@param framework StandinFramework
function Standin.framework(framework)
    AddEventHandler('sandbox:saveCharacter', function(character)
        readJob(character)
        enqueue(function()
            Standin.awaitWrites()
            framework.save(character)
        end)
    end)

    AddEventHandler('sandbox:loadCharacter', function(source, character)
        readJob(character)
        enqueue(function()
            framework.logout(tonumber(source))
            Standin.awaitWrites()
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
