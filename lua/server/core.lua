-- The line to the core: inputs go in, and the orders that come out are performed in sequence.

---@class Order
---@field id? integer Present when the core awaits an answer.
---@field deadline? integer Present when the effect waits.
---@field effect table

---@class CoreOutput One of these is set.
---@field orders Order[]
---@field rejected? string
---@field crashed? string
---@field failedStart? StartFailure

---Performs one kind of effect. Returns the answer's value, and a file to attach to it; raises if it fails.
---@alias Performer fun(effect: table): any, table?

---@class Call
---@field finish fun(value: any)
---@field abort fun(reason: string)

local deadlines = require 'lua.server.deadlines'
local failedStart = require 'lua.server.failed_start'
local loader = require 'lua.server.loader'

local MAX_CRASHES = 3
local CRASH_WINDOW = 60000

local core = {}

---@type table<string, Performer>
core.performers = {}

---Runs when the core's state is gone, to withdraw what it had published.
---@type fun()
core.onLost = function() end

---@type Order[]
local queue = {}
local nextInQueue = 1
---@type table<integer, Call>
local calls = {}
local lastCall = 0
local life = 0
local crashes = 0
local firstCrashAt = 0
---@type string? Why the core is not running.
local downReason

---For the few lines that the core cannot print itself.
---@param tag string
---@param text string
function core.complain(tag, text)
    print(('[%s] ^1%s^7'):format(tag, (text:gsub('%c', ' '):gsub('%^(%d)', '^ %1'))))
end

---@param reason string
local function abandonWork(reason)
    local aborted = calls

    deadlines.clearAll()
    queue = {}
    nextInQueue = 1
    calls = {}
    downReason = reason
    life = life + 1
    core.onLost()

    for _, call in pairs(aborted) do call.abort(reason) end
end

---@return boolean
local function isRunning()
    return downReason == nil
end

---@type string? The command that is trying to start the core again.
local retriedBy

---Each command tries once more, since the owner may have cured it. The core takes the names back when it starts.
---@param name string
local function registerRetry(name)
    RegisterCommand(name, function(source)
        if source ~= 0 or isRunning() then return end

        crashes = 0
        retriedBy = name
        core.start()
        retriedBy = nil

        if not isRunning() then return end

        print(('[%s] The core runs again.%s'):format(name, name == 'mdt_reload' and '' or ' Type that once more.'))
    end, true)
end

---@param message string
local function recover(message)
    local now = GetGameTimer()

    if crashes == 0 or now - firstCrashAt > CRASH_WINDOW then
        crashes = 0
        firstCrashAt = now
    end

    crashes = crashes + 1

    local reason = ('the core crashed (%s)'):format(message)
    local wasNoticed = next(calls) ~= nil

    abandonWork(reason)

    if crashes > MAX_CRASHES then
        local advice = 'Gave up: %s. Replace the dist folder from the download, then run mdt_reload.'

        registerRetry('mdt_reload')

        return core.complain('mdt_admin', advice:format(reason))
    end

    if not wasNoticed then core.complain('mdt_admin', ('Starting again: %s.'):format(reason)) end

    core.start()
end

---@param failure StartFailure
local function stayDown(failure)
    abandonWork('mdt_admin did not start')
    core.complain(retriedBy or 'mdt_admin', failedStart.line(failure))

    if retriedBy == 'mdt_doctor' then core.complain(retriedBy, failedStart.report(failure)) end
    if retriedBy then return end

    for _, name in ipairs(failedStart.COMMANDS) do registerRetry(name) end
end

---@param input table
---@return string? rejection
local function step(input)
    if downReason then return downReason end

    input.now = os.time()
    input.clock = GetGameTimer()

    local ok, text = pcall(loader.step, input)

    if not ok then return tostring(text) end

    local output = json.decode(text) --[[@as CoreOutput]]

    if output.failedStart then return stayDown(output.failedStart) end
    if output.crashed then return recover(output.crashed) end
    if output.rejected then return output.rejected end

    table.move(output.orders, 1, #output.orders, #queue + 1, queue)
end

---@param id integer
---@param ok boolean
---@param value any Or the error: text, or a table with `message` and `errno`.
---@param file? table
local function answer(id, ok, value, file)
    local failure = value

    if ok then
        failure = step({ type = 'answer', id = id, value = value, file = file })

        if not failure then return end
    end

    if type(failure) ~= 'table' then failure = { message = tostring(failure) } end

    step({ type = 'answer', id = id, error = failure.message, errno = failure.errno })
end

---@type fun()
local drain

---@param id integer
---@param deadline integer
---@param effect table
local function performWaiting(id, deadline, effect)
    local performer = core.performers[effect.kind]
    local startedIn = life

    deadlines.set(id, deadline)

    if effect.kind == 'sleep' then return end

    Citizen.CreateThreadNow(function()
        local ok, value = pcall(performer, effect)

        -- A new core numbers its orders afresh, so an old answer must not reach it.
        if life == startedIn and deadlines.clear(id) then
            answer(id, ok, value)
            drain()
        end
    end)
end

---@param order Order
local function perform(order)
    local id = order.id
    local effect = order.effect
    local startedIn = life

    if id and order.deadline then return performWaiting(id, order.deadline, effect) end

    local ok, value, file = pcall(core.performers[effect.kind], effect)

    if id then
        if life == startedIn then answer(id, ok, value, file) end
    elseif not ok then
        core.complain('mdt_admin', ('Could not perform %s: %s'):format(effect.kind, value))
    end
end

-- An effect can raise an event whose handler calls an export. That call drains the same queue, so order is kept.
function drain()
    while queue[nextInQueue] do
        nextInQueue = nextInQueue + 1
        perform(queue[nextInQueue - 1] --[[@as Order]])
    end

    queue = {}
    nextInQueue = 1
end

---@param input table
function core.send(input)
    step(input)
    drain()
end

---Sends an input that the core ends with a reply. Exactly one of the call's functions runs.
---@param input table
---@param call Call
function core.call(input, call)
    lastCall = lastCall + 1
    input.call = lastCall
    calls[input.call] = call

    local rejection = step(input)

    if rejection then
        calls[input.call] = nil
        call.abort(rejection)
    end

    drain()
end

function core.start()
    downReason = nil

    local rejection = step({ type = 'start' })

    if rejection then return recover(rejection) end

    drain()
end

function core.stop()
    abandonWork('the resource was stopped')
end

function deadlines.onExpiry(id)
    core.send({ type = 'answer', id = id, timedOut = true })
end

function core.performers.cancel(effect)
    deadlines.clear(effect.id)
end

function core.performers.reply(effect)
    local call = calls[effect.call]

    calls[effect.call] = nil
    call.finish(effect.value)
end

return core
