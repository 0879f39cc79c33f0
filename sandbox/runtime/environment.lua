-- The globals that a script starts with. Every file in this folder is given `host`, the Rust functions that scripts
-- cannot see, and `runtime`, the table through which Rust and the other files reach it.

local host, runtime = ...

collectgarbage('generational')

---@param succeeded boolean
local function raiseAsText(succeeded, ...)
    if succeeded then return ... end
    error(tostring((...)):match('[^\n]*'), 2)
end

-- Rust raises userdata, where FXServer's natives raise strings.
---@param functions table<string, function>
---@param target table
local function install(functions, target)
    for name, native in pairs(functions) do
        target[name] = function(...) return raiseAsText(pcall(native, ...)) end
    end
    return target
end

install(host.natives, _G)
json = install(host.json, {})
msgpack = install(host.msgpack, {})
vec3 = vector3

local plainType = type

function type(value)
    local kind = plainType(value)
    return kind == 'userdata' and tostring(value):find('^vec3') and 'vector3' or kind
end
joaat = GetHashKey
Citizen = { Trace = host.trace }

function print(...)
    local parts = table.pack(...)
    for index = 1, parts.n do parts[index] = tostring(parts[index]) end
    host.trace(table.concat(parts, '\t') .. '\n')
end

function warn(...)
    print(('^3Warning: %s^7'):format(table.concat({ ... })))
end

function require(name)
    error(("module '%s' not found"):format(name), 2)
end

dofile, loadfile = nil, nil

if IsDuplicityVersion() then
    -- For a failure, FXServer gives no body and no headers. The body is then part of the error's text.
    function PerformHttpRequest(url, callback, method, data)
        local status, body = AnswerSandboxHttpRequest(method or 'GET', url, data or '')

        SetTimeout(0, function()
            if status >= 200 and status < 400 then return callback(status, body, {}) end

            callback(status, nil, {}, ('HTTP %d: %s'):format(status, body))
        end)
    end
end

local realOs = os
os = IsDuplicityVersion() and {
    clock = realOs.clock,
    difftime = realOs.difftime,
    time = function(date) return date and realOs.time(date) or host.unixTime() end,
    date = function(format, time) return realOs.date(format, time or host.unixTime()) end,
} or nil

---@param failure any
---@param thread? thread
---@return string
function runtime.withTraceback(failure, thread)
    local lines = { tostring(failure) }
    for frame in debug.traceback(thread or coroutine.running()):gmatch('\n\t(@[^\n]*)') do
        lines[#lines + 1] = '> ' .. frame
    end
    return table.concat(lines, '\n')
end

-- A script's top level is a thread. If it waits, the next script loads meanwhile.
---@param name string
---@param code string
function runtime.load(name, code)
    local chunk, failure = load(code:gsub('^\239\187\191', ''), '@' .. name, 't')
    if not chunk then return host.reportError(failure) end

    runtime.spawn(chunk, name)
end
