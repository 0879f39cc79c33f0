-- Shapes that several frameworks or inventories share.

local convert = {}

---What Qbox and QBCore store for someone who has none.
convert.QB_NO_CALLSIGN = 'NO CALLSIGN'

---@param player table? A Qbox or QBCore player.
---@return Character?
function convert.qbCharacter(player)
    if not player then return nil end

    local data = player.PlayerData
    local charinfo = data.charinfo or {}
    local job = data.job or {}
    local grades = {}

    for name, grade in pairs(data.jobs or {}) do grades[name] = grade end

    if job.name then grades[job.name] = job.grade and job.grade.level or 0 end

    return {
        id = data.citizenid,
        firstName = charinfo.firstname,
        lastName = charinfo.lastname,
        job = job.name,
        grades = grades,
        isOnDuty = job.onduty,
        callsign = data.metadata and data.metadata.callsign,
    }
end

---@param name string
---@param find fun(name: string): table? Gives a definition whose `grades` are keyed by level, as a number or as text.
---@param describe fun(grade: any): string?, boolean? A grade's name, and whether it is a boss.
---@return Job?
function convert.job(name, find, describe)
    local definition = find(name)

    if not definition then name, definition = name:lower(), find(name:lower()) end
    if not definition then return nil end

    local grades = {}

    for level, grade in pairs(definition.grades or {}) do
        local gradeName, isBoss = describe(grade)

        grades[#grades + 1] = { level = tonumber(level), name = gradeName, isBoss = isBoss }
    end

    local kind = type(definition.type) == 'string' and definition.type or nil

    return { name = name, label = definition.label, type = kind, grades = grades }
end

---@param grade table Of Qbox or QBCore.
---@return string?
---@return boolean
function convert.qbGrade(grade)
    return grade.name, grade.isboss == true
end

---@param definitions table<any, table> A list, or a map keyed by hash.
---@return Catalogue
function convert.byName(definitions)
    local catalogue = {}

    for _, definition in pairs(definitions) do
        if definition.name then catalogue[definition.name] = definition end
    end

    return catalogue
end

---@param metadata any QBCore's items may have an empty string here.
---@return string|number|nil
local function serialOf(metadata)
    if type(metadata) ~= 'table' then return nil end

    return metadata.serial or metadata.serie
end

---@param slot table In ox_inventory's shape (`metadata.serial`), qb-inventory's (`info.serie`) or a mix.
---@return Item
function convert.item(slot)
    return { name = slot.name, serial = serialOf(slot.metadata) or serialOf(slot.info) }
end

---@param slots table? Keyed by slot, with gaps.
---@return Item[]
function convert.items(slots)
    local items = {}

    for _, slot in pairs(slots or {}) do
        if type(slot) == 'table' and slot.name then items[#items + 1] = convert.item(slot) end
    end

    return items
end

---@param payload table Of ox_inventory's `buyItem` hook, which others copy.
---@return integer source
---@return Item item
function convert.purchase(payload)
    return payload.source, { name = payload.itemName, serial = serialOf(payload.metadata) }
end

return convert
