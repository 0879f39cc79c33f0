-- QBCore's players and shared lists, in every version. qb-inventory keeps its items there too.

local qbCore = {}

---Kept, as older versions copy the whole core object on each request.
---@type function?
local getPlayer

---To be called when QBCore may have restarted.
function qbCore.forget()
    getPlayer = nil
end

---@param source integer
---@return table?
function qbCore.player(source)
    getPlayer = getPlayer or exports['qb-core']:GetCoreObject({ 'Functions' }).Functions.GetPlayer

    return getPlayer(source)
end

---@param name string
---@return table
function qbCore.shared(name)
    local core = exports['qb-core']

    -- Indexing a missing export raises, and older versions lack this one.
    if pcall(function() return core.GetShared end) then return core:GetShared(name) or {} end

    return core:GetCoreObject({ 'Shared' }).Shared[name] or {}
end

return qbCore
