-- Files, which the loader reads and writes, and the evaluation of config.lua.

local loader = require 'lua.server.loader'
local plain = require 'lua.server.plain'

---@param effect table
local function awaitLoader(effect)
    local finished = promise.new()

    loader[effect.kind](effect.path, effect.text or 0, function(reason) finished:resolve({ reason = reason }) end)

    local reason = Citizen.Await(finished).reason

    if reason then error(reason, 0) end
end

---@param defined string[] Names that read as their own text.
---@return table environment
---@return fun(): { name: string, line: integer }[] undefinedReads
local function watchedEnvironment(defined)
    local environment = {}
    local reads = {}

    for _, name in ipairs(defined) do environment[name] = name end

    setmetatable(environment, {
        __index = function(_, name)
            local value = _ENV[name]
            local reader = debug.getinfo(2, 'l')

            if value == nil and reader then
                reads[('%s:%d'):format(name, reader.currentline)] = { name = name, line = reader.currentline }
            end

            return value
        end,
    })

    return environment, function()
        local undefined = {}

        -- `Config = Config or {}` is no slip.
        for _, read in pairs(reads) do
            if rawget(environment, read.name) == nil then undefined[#undefined + 1] = read end
        end

        table.sort(undefined, function(left, right) return left.line < right.line end)

        return undefined
    end
end

---@type table<string, Performer>
return {
    writeFile = awaitLoader,
    probeFile = awaitLoader,

    listFolder = function(effect)
        return loader.listFolder(effect.resource, effect.path)
    end,

    readFile = function(effect)
        return nil, { path = effect.path, maxBytes = effect.maxBytes }
    end,

    runLua = function(effect)
        local environment, undefinedReads = watchedEnvironment(effect.defined)
        local chunk, mistake = load(effect.code, '@' .. effect.path, 't', environment)

        if not chunk then return { raised = mistake } end

        local ok, result = pcall(function() return plain(chunk()) end)

        return ok and { returned = result, undefined = undefinedReads() } or { raised = tostring(result) }
    end,
}
