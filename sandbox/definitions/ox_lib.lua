---@meta
-- The part of ox_lib that the sandbox imitates.

---@type { resource: string, game: string, playerId: integer, serverId: integer }
cache = nil

lib = {}

---@class OxCallback
---@overload fun(name: string, playerIdOrDelay: integer | false | nil, onReply: function, ...: any)
lib.callback = {}

---@param name string
---@param playerIdOrDelay integer | false | nil a player on the server; on a client, how long to refuse the same call
---@param ... any
---@return any ...
function lib.callback.await(name, playerIdOrDelay, ...) end

---@param name string
---@param handler function
function lib.callback.register(name, handler) end

---@param name string
---@param environment? table
---@return any
function lib.load(name, environment) end

---@param name string
---@return any
function lib.loadJson(name) end

---@param language? string
function lib.locale(language) end

---@param key string
---@param ... string | number
---@return string
function locale(key, ...) end

---@type table<'error' | 'warn' | 'info' | 'verbose' | 'debug', fun(...: any)>
lib.print = {}

---@class OxCommand
---@field help? string
---@field params? { name: string, help?: string, type?: string, optional?: boolean }[]
---@field restricted? boolean | string | string[]

---@param names string | string[]
---@param properties OxCommand | false
---@param handler fun(source: integer, args: table, raw: string)
function lib.addCommand(names, properties, handler) end

---@class OxNotification
---@field id? string
---@field title? string
---@field description? string markdown
---@field type? 'info' | 'warning' | 'success' | 'error'
---@field icon? string
---@field duration? integer

---@param notification OxNotification
---@overload fun(playerId: integer, notification: OxNotification)
function lib.notify(notification) end

---@class OxMenuOption
---@field title string markdown
---@field description? string markdown
---@field icon? string
---@field readOnly? boolean
---@field disabled? boolean
---@field metadata? any

---@param menu { id: string, title: string, options: OxMenuOption[], onExit: function? }
function lib.registerContext(menu) end

---@param id string
function lib.showContext(id) end

---@param runsOnExit? boolean
function lib.hideContext(runsOnExit) end

---@return string? id
function lib.getOpenContextMenu() end

---@param heading string
---@param rows table[]
---@return any[]? values nil on cancel, and at once if another form is open
function lib.inputDialog(heading, rows) end

function lib.closeInputDialog() end

---@param question { header: string, content: string, centered: boolean?, cancel: boolean?, labels: table? } markdown
---@return 'confirm' | 'cancel' | nil
function lib.alertDialog(question) end

function lib.closeAlertDialog() end

---@class OxKeybind
---@field disable fun(self: OxKeybind, isDisabled: boolean)

---@param keybind { name: string, description: string, defaultKey: string?, onPressed: function }
---@return OxKeybind
function lib.addKeybind(keybind) end
