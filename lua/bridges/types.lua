---@meta
-- The one interface behind which every framework and inventory sits.
-- An adapter translates its resource's events and data. What to do about them is the core's decision.

---@class Character
---@field id string The framework's own id for the character, in its own spelling.
---@field firstName? string
---@field lastName? string
---@field job? string
---@field grades? table<string, integer> Every job that they have, second ones too.
---@field isOnDuty? boolean
---@field callsign? string
---@field licences? string[] Their player's, by which a lockout knows a new character.

---@class Job
---@field name string In the framework's own spelling.
---@field label? string
---@field type? string The framework's own kind of job, such as `leo`.
---@field grades { level: integer, name: string?, isBoss: boolean? }[] `isBoss` is nil where there is no such thing.

---@class Item
---@field name string
---@field serial? string|number

---Item or weapon name to its definition, as the source keeps it. `weapon` or `type` says that an item is a weapon.
---@alias Catalogue table<string, { label?: string, weapon?: boolean, type?: string, image?: string }>

---@class ListedVehicle
---@field model? string Its key in the list stands in for this.
---@field name? string
---@field brand? string
---@field make? string Another word for `brand`.

---Subscribes to an event that the server raises, until the adapter is detached.
---@alias Listen fun(event: string, handler: function)

---`isNew` says that the framework has only just made the character, whose id may have been another's.
---@alias ReportCharacter fun(source: integer, character: Character?, isNew: boolean?)

---@class Bridge
---@field weaponCatalogue? fun(): Catalogue
---@field itemCatalogue? fun(): Catalogue The items that players can hold.
---@field detach? fun() Takes back what `attach` did other than listening. The resource may be gone already.

---@class FrameworkBridge: Bridge
---Reports each load, job change and logout (nil), and a new name or callsign if the framework announces it.
---Drops are handled elsewhere.
---@field attach fun(listen: Listen, report: ReportCharacter)
---@field character fun(source: integer): Character? The character that a player has loaded now.
---@field job? fun(name: string): Job? May wait.
---Through the framework's own functions, for a player who is online. A new grade leaves their duty as it was, and no
---grade takes that job away and no other. Where there is room for several jobs, only `asMain` makes it the one that
---they work in. The framework is asked to save, if it can be. May wait.
---@field setJob? fun(source: integer, name: string, grade: integer?, asMain: boolean?)
---@field setCallsign? fun(source: integer, callsign: string?) For a player who is online. Nil clears it.
---@field vehicles? fun(): table<any, ListedVehicle> Its own list, unless that is in the database.
---@field isSpawning? fun(source: integer): boolean Only where a save before the spawn would lose their last position.

---@class InventoryBridge: Bridge
---Reports each shop purchase, which may yet be cancelled. False if this edition has no such signal.
---@field attach? fun(listen: Listen, report: fun(source: integer, item: Item)): boolean
---@field items? fun(source: integer): Item[] What a player carries now: the proof that a purchase arrived.
