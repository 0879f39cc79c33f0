---@class SandboxCharacter
---@field identifier string
---@field firstName string
---@field lastName string
---@field job? string
---@field license string Hex, without a prefix.

---@class StandinFramework
---@field save fun(character: SandboxCharacter): boolean? Whether it is new, where the framework tells that.
---@field load fun(source: integer, character: SandboxCharacter, isNew: boolean?) Called after `save`.
---@field logout fun(source: integer) Does nothing if no character is loaded.
---@field setJob fun(source: integer, job: string)
---@field ownVehicle fun(identifier: string, plate: string, model: string)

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
        enqueue(function() framework.save(character) end)
    end)

    AddEventHandler('sandbox:loadCharacter', function(source, character)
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
        framework.setJob(tonumber(source), job or 'unemployed')
    end)
end

---@param text string
---@return string
function Standin.trim(text)
    return text:match('^%s*(.-)%s*$')
end
