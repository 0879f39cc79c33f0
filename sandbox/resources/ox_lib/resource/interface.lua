-- Notifications, context menus, forms and questions, shown as text before any markdown is rendered.

---A form's answer comes this long after the click, once it has faded out.
local FADE_MS = 200

---@type table<string, table>
local menus = {}
---@type string?
local openMenu
---@type { rows: table[], reply: table }?
local form
---@type table?
local question

---All windows share one focus, so closing any of them takes the mouse from the rest.
local function releaseMouse()
    SetNuiFocus(false, false)
    if openMenu or form or question then ShowOnSandboxScreen('the open window has no mouse') end
end

---@param item { title: any, description: any }
---@return string
local function describe(item)
    if item.title and item.description then return ('%s: %s'):format(item.title, item.description) end
    return tostring(item.title or item.description or '')
end

---@param notification table
local function notify(notification)
    ShowOnSandboxScreen(('notify (%s) %s'):format(notification.type or 'info', describe(notification)))
end

---@param metadata any
local function showMetadata(metadata)
    for key, entry in pairs(type(metadata) == 'table' and metadata or { metadata }) do
        if type(entry) == 'table' then
            ShowOnSandboxScreen('      ' .. describe({ title = entry.label, description = entry.value }))
        else
            ShowOnSandboxScreen('      ' .. describe({ title = type(key) == 'string' and key, description = entry }))
        end
    end
end

exports('notify', notify)
RegisterNetEvent('ox_lib:notify', notify)

exports('registerContext', function(menuOrMenus)
    for _, menu in ipairs(menuOrMenus[1] and menuOrMenus or { menuOrMenus }) do menus[menu.id] = menu end
end)

-- A menu that was open is replaced, and its onExit does not run.
---@param id string
local function showContext(id)
    local menu = menus[id] or error('No context menu of such id found.')
    openMenu = id
    SetNuiFocus(true, true)
    ShowOnSandboxScreen(('menu %s'):format(menu.title))
    for key, option in pairs(menu.options) do
        local title = option.title or (type(key) == 'string' and key)
        ShowOnSandboxScreen('  - ' .. describe({ title = title, description = option.description }))
        showMetadata(option.metadata)
        if option.image then ShowOnSandboxScreen('      picture ' .. option.image) end
        if option.iconColor then ShowOnSandboxScreen(('      icon %s in %s'):format(option.icon, option.iconColor)) end
    end
    local hidden = Page.rowsBelowTheFold(menu)
    if hidden > 0 then ShowOnSandboxScreen(('  %d row(s) are below the fold'):format(hidden)) end
end

exports('showContext', showContext)
exports('getSandboxMenu', function() return menus[openMenu] end)

---The arrow in a menu's header.
---@return boolean wasThere
local function goBack()
    local menu = menus[openMenu]
    if not (menu and menu.menu) then return false end
    if menu.onBack then menu.onBack() end
    showContext(menu.menu)
    return true
end

AddEventHandler('sandbox:back', function()
    if not goBack() then ShowOnSandboxScreen('no open menu has a back arrow') end
end)

---@param runsOnExit? boolean
local function hideContext(runsOnExit)
    local menu = menus[openMenu]
    if menu and runsOnExit and menu.onExit then menu.onExit() end
    openMenu = nil
    releaseMouse()
end

exports('hideContext', hideContext)
exports('getOpenContextMenu', function() return openMenu end)

AddEventHandler('sandbox:pick', function(text)
    for _, option in ipairs(openMenu and menus[openMenu].options or {}) do
        local title = tostring(option.title):gsub('\\(%p)', '%1'):lower()
        -- A row such as "Backup" must not take the place of the back arrow.
        local isMeant = title:find(text:lower(), 1, true) and (text:lower() ~= 'back' or title == 'back')
        if not option.disabled and not option.readOnly and isMeant then
            if not (option.onSelect or option.event or option.serverEvent) then return end
            openMenu = nil
            releaseMouse()
            if option.onSelect then option.onSelect(option.args) end
            if option.event then TriggerEvent(option.event, option.args) end
            if option.serverEvent then TriggerServerEvent(option.serverEvent, option.args) end
            return
        end
    end
    if text:lower() == 'back' and goBack() then return end
    ShowOnSandboxScreen(('no open menu has an option "%s"'):format(text))
end)

---@param row table
---@return any
local function defaultOf(row)
    if row.type == 'checkbox' then return row.checked end
    return row.default
end

exports('inputDialog', function(heading, rows)
    if form then return end
    form = { rows = rows, reply = promise.new() }
    SetNuiFocus(true, true)
    ShowOnSandboxScreen(('form %s'):format(heading))
    for _, row in ipairs(rows) do
        local default = defaultOf(row)
        ShowOnSandboxScreen(('  - %s [%s]'):format(row.label, default == nil and '' or default))
    end
    return Citizen.Await(form.reply)
end)

---@param values? table
local function endForm(values)
    local reply = form and form.reply
    form = nil
    releaseMouse()
    if reply then reply:resolve(values) end
end

exports('closeInputDialog', function() if form then endForm() end end)

---@param row table
---@param word? string
---@return any value Nil for a row that is left empty, but for a text row.
local function typeInto(row, word)
    if word == nil or word == '-' then return defaultOf(row) or (row.type == 'input' and '') or defaultOf(row) end
    if row.type == 'checkbox' then return word == 'true' or word == 'yes' or word == 'on' or word == '1' end
    if row.type == 'number' then return Page.numberFrom(word, row) end
    return word
end

-- The page itself holds a form back only for a required row. Its other limits are left to the server's tests.
AddEventHandler('sandbox:fill', function(words)
    if not form then return ShowOnSandboxScreen('no form is open') end
    local submitted, values = form, {}
    for index, row in ipairs(form.rows) do
        values[index] = typeInto(row, words[index])
        if row.required and (values[index] or '') == '' then return ShowOnSandboxScreen(row.label .. ' is required') end
    end
    local answersTwice = GetConvar('sandbox:oxLibBefore339', 'false') == 'true'
    SetTimeout(FADE_MS, function() if form == submitted or answersTwice then endForm(values) end end)
end)

---@param button? string
local function endQuestion(button)
    local reply = question
    if not reply then return end
    question = nil
    releaseMouse()
    reply:resolve(button)
end

exports('alertDialog', function(data)
    if question then return end
    question = promise.new()
    SetNuiFocus(true, true)
    ShowOnSandboxScreen('question ' .. describe({ title = data.header, description = data.content }))
    local link = Page.linkIn(data.content or '')
    if link then ShowOnSandboxScreen('      link ' .. link) end
    return Citizen.Await(question)
end)

exports('closeAlertDialog', function(reason)
    local reply = question
    if not reason then return endQuestion() end
    if not reply then return end
    question = nil
    releaseMouse()
    reply:reject(reason)
end)

AddEventHandler('sandbox:confirm', function()
    if question then endQuestion('confirm') else ShowOnSandboxScreen('no question is open') end
end)

AddEventHandler('sandbox:cancel', function()
    local cancelled = form
    if question then return endQuestion('cancel') end
    if cancelled then return SetTimeout(FADE_MS, function() if form == cancelled then endForm() end end) end
    hideContext(true)
end)
