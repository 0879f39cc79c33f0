-- Draws the screens that the server sends, and returns the answers. It knows nothing of what they mean.

local fit = require 'lua.client.fit'

---Escaped where that is needed.
---@alias ScreenText string|{ key: string?, values: ScreenText[]?, parts: ScreenText[]?, thousands: string[]? }

---@class Screen
---@field kind 'menu'|'form'|'question'
---@field title ScreenText
---@field items table[]
---@field hasBack boolean
---@field fields table[]
---@field content ScreenText

local MENU = cache.resource .. ':screen'
---ox_lib's back arrow must lead to a menu, so this empty one stands in until the server has sent the next.
local WAITING_MENU = cache.resource .. ':waiting'
---ox_lib's page takes 100 ms to swap menus, and would then paint over a screen that came sooner.
local SWAP_MS = 150
---Before 3.39, ox_lib answers a form twice if it is submitted twice within 200 ms, and the second takes the mouse away.
local SECOND_ANSWER_MS = 250
---A window through which the terminal was opened, such as the chat or an inventory, may still be closing.
local CLOSING_TRIES = 10
local CLOSING_PAUSE_MS = 100
local WARNING_COLOUR = '#ff6b6b'

---The screen of ours that is open, or that waits to be shown. Other resources' dialogs are not ours to close.
---@type { screen: Screen?, waiting: Screen? }
local open = {}

---A player may choose their own language, and a fine must be the same for all.
---@return string
local function serversCurrency()
    for _, language in ipairs({ GetConvar('ox:locale', 'en'), 'en' }) do
        local ok, amount = pcall(function() return lib.loadJson('locales.' .. language).money.amount end)

        if ok and type(amount) == 'string' then return amount end
    end

    return '%s'
end

local currency = serversCurrency()

---@param text ScreenText
---@return string
local function render(text)
    if type(text) == 'string' then return text end
    if text.thousands then return currency:format(table.concat(text.thousands, locale('money.separator'))) end

    local pieces = {}

    for index, piece in ipairs(text.values or text.parts or {}) do pieces[index] = render(piece) end

    return text.key and locale(text.key, table.unpack(pieces)) or table.concat(pieces, ' · ')
end

local function close()
    local kind = open.screen and open.screen.kind

    open.screen = nil
    open.waiting = nil

    if kind == 'menu' and lib.getOpenContextMenu() == MENU then lib.hideContext(false) end
    if kind == 'form' then lib.closeInputDialog() end
    if kind == 'question' then lib.closeAlertDialog() end
end

---@type table<string, fun(screen: Screen, answer: fun(value: any))>
local painters = {}

---@param address? string
---@return boolean
local function hasPicture(address)
    -- Only the page can find out whether a picture on the web is there.
    if address and address:find('^https?://') then return true end

    local resource, file = (address or ''):match('^nui://([^/]+)/(.+)$')

    return resource ~= nil and file ~= nil and LoadResourceFile(resource, file) ~= nil
end

function painters.menu(screen, answer)
    for index, item in ipairs(screen.items) do
        item.title = render(item.title)
        item.description = item.description and render(item.description)
        item.onSelect = not item.readOnly and function() answer(index) end or nil
        item.arrow = not item.readOnly
        item.image = hasPicture(item.image) and item.image or nil
        item.iconColor = item.isWarning and WARNING_COLOUR or nil
        item.icon = not item.isWarning and item.image or item.icon
    end

    fit.rows(screen.items)
    lib.registerContext({ id = WAITING_MENU, title = '…', options = {}, canClose = false })

    lib.registerContext({
        id = MENU,
        title = fit.header(render(screen.title)),
        options = screen.items,
        menu = screen.hasBack and WAITING_MENU or nil,
        onExit = function() answer(false) end,

        onBack = function()
            SetTimeout(SWAP_MS, function()
                if lib.getOpenContextMenu() == WAITING_MENU then lib.hideContext(false) end

                answer(0)
            end)
        end,
    })
    lib.showContext(MENU)
end

function painters.form(screen, answer)
    for _, field in ipairs(screen.fields) do field.label = render(field.label) end

    local values = lib.inputDialog(render(screen.title), screen.fields)

    if not values then return answer(false) end

    -- A row that was left empty is a hole in the list.
    for index = 1, #screen.fields do values[index] = values[index] or false end

    answer(values)
end

function painters.question(screen, answer)
    local question = { header = render(screen.title), content = render(screen.content), centered = true, cancel = true }

    question.labels = { confirm = locale('menu.yes'), cancel = locale('menu.no') }

    -- It raises if another resource closes it with a reason.
    local ok, button = pcall(lib.alertDialog, question)

    answer(ok and button or false)
end

---Closing any window of ox_lib takes the mouse from all of them, so ours must not open over another.
---@return boolean
local function hasOtherWindow()
    local menu = lib.getOpenContextMenu()

    if menu then return menu ~= MENU and menu ~= WAITING_MENU end

    return IsNuiFocused() and true or false
end

---@param shown { token: string?, screen: Screen }
RegisterNetEvent(cache.resource .. ':showScreen', function(shown)
    local screen = shown.screen

    local function send(value)
        if shown.token then TriggerServerEvent(cache.resource .. ':answerScreen', shown.token, json.encode(value)) end
    end

    close()
    open.waiting = screen

    for _ = 1, CLOSING_TRIES do
        if hasOtherWindow() then Wait(CLOSING_PAUSE_MS) end
    end

    if not rawequal(open.waiting, screen) then return end
    if hasOtherWindow() then return send('busy') end

    open.screen = screen

    painters[screen.kind](screen, function(value)
        if rawequal(open.screen, screen) then open.screen = nil end
        if screen.kind == 'form' then Wait(SECOND_ANSWER_MS) end

        send(value)
    end)
end)

RegisterNetEvent(cache.resource .. ':closeScreen', close)

---@param notification { text: ScreenText, type: 'error'|'warning'|'success' }
RegisterNetEvent(cache.resource .. ':notify', function(notification)
    lib.notify({ type = notification.type, description = render(notification.text) })
end)

AddEventHandler('onResourceStop', function(name)
    if name ~= cache.resource then return end

    close()

    if lib.getOpenContextMenu() == WAITING_MENU then lib.hideContext(false) end
end)
