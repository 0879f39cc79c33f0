---@meta
-- Types for resources that call mdt_admin. Add this folder to `workspace.library`, then:
--
--     local mdt = exports.mdt_admin --[[@as MdtAdmin]]

---@class MdtError
---@field error string

---@alias MdtStatus 'active'|'inactive'|'on_leave'|'suspended'|'fired'|'terminated'

---@class MdtCharacter
---@field identifier string
---@field name? string
---@field job? string

---@class MdtOfficer
---@field id integer
---@field identifier string
---@field department_id integer
---@field job string
---@field rank_id? integer
---@field rank_name? string Only for a rank of the officer's own department.
---@field first_name string
---@field last_name string
---@field status MdtStatus
---@field callsign? string
---@field badge_number? string

---@alias MdtOfficerResult MdtOfficer|MdtError

---@class MdtRosterEntry: MdtOfficer
---@field source? integer If the character is online.

---With an actor, the write is refused unless that player may make it.
---@class MdtActing
---@field actor? integer A server id.

---@class MdtActingWithReason: MdtActing
---@field reason? string It is kept in the history.

---A field that is left out keeps its value; `false` clears it.
---@class MdtFields: MdtActingWithReason
---@field first_name? string
---@field last_name? string
---@field status? MdtStatus
---@field rank_id? integer|false
---@field callsign? string|false
---@field badge_number? string|false

---@class MdtDepartment
---@field id integer
---@field job string
---@field title string
---@field type 'law'|'ems'|'judge'

---@class MdtRank
---@field id integer
---@field department_id integer
---@field name string
---@field priority integer Greater is more senior.
---@field permissions string[]
---@field grade? integer The framework's grade that it stands for.

---A field that is left out keeps its value.
---@class MdtRankFields: MdtActing
---@field name? string A new rank needs one.
---@field priority? integer A new rank without one goes below all others.
---@field permissions? string[] Replaces mdt_admin's own. Those of other resources are only added.
---@field revoke? string[] Permissions to take away, whoever they belong to.

---@class MdtTemplate
---@field id integer
---@field title string
---@field content string

---@class MdtLicense
---@field id integer
---@field title string
---@field description string

---@class MdtCharge
---@field id integer
---@field code string
---@field title string
---@field description string
---@field category string
---@field class string
---@field fine integer
---@field months integer

---@class MdtWeapon
---@field serial string
---@field model string A hash name. `registerWeapon` also takes a label.
---@field owner? string A character id.

---@class MdtRegisteredWeapon: MdtWeapon
---@field id integer
---@field flag? 'stolen'|'seized'

---A field that is left out keeps its value; `false` clears it.
---@class MdtWeaponFields: MdtActing
---@field model? string A hash name or a label.
---@field owner? string|false
---@field flag? 'stolen'|'seized'|false

---A field that is left out keeps its value.
---@class MdtChargeFields: MdtActing
---@field title? string
---@field description? string
---@field fine? integer
---@field months? integer

---@class MdtPlate
---@field plate string
---@field model? string Its name, or its hash as text where only that is known.
---@field owner? string A character id, or whatever else the framework has there.
---@field flag? 'stolen'|'wanted'
---@field note? string

---A field that is left out keeps its value; `false` clears it. Clearing the flag clears the note too.
---@class MdtPlateFields: MdtActing
---@field flag? 'stolen'|'wanted'|false
---@field note? string|false

---The payload of the server event `mdt_admin:rankChanged`.
---@class MdtRankChange
---@field identifier string
---@field department_id integer
---@field old_rank_id? integer
---@field rank_id? integer
---@field source? integer If the character is online.

---The payload of the server event `mdt_admin:changed`.
---@class MdtChange
---@field id integer Its id in the history.
---@field command string The command or export, or `terminal`, `job change` or `new character`.
---@field actor? string The character id of the player who made it.
---@field actor_name? string
---@field via string `console`, `terminal` or a resource's name.
---@field department_id? integer
---@field summary string In English.
---@field reason? string

---The payload of the server event `mdt_admin:vehicleCacheSwapped`.
---@class MdtVehicleCacheSwap
---@field count integer

---@class MdtAdmin
---@field hasPermission fun(self: MdtAdmin, source: integer|string, permission: string): boolean
---@field isOfficer fun(self: MdtAdmin, source: integer|string): boolean
---@field getOfficerBySource fun(self: MdtAdmin, source: integer|string): MdtOfficerResult
---@field getCharacter fun(self: MdtAdmin, source: integer|string): MdtCharacter|MdtError
---@field getVehicleLabel fun(self: MdtAdmin, hashOrModel: integer|string): string|MdtError
---@field getWeaponLabel fun(self: MdtAdmin, model: string): string|MdtError
---@field resolveWeaponModel fun(self: MdtAdmin, text: string): string|MdtError
---The rest wait for the database: call them from a thread, an event or a command.
---@field getOfficer fun(self: MdtAdmin, identifier: string, depId: integer): MdtOfficerResult
---@field createOfficer fun(self: MdtAdmin, identifier: string, depId: integer, data?: MdtFields): MdtOfficerResult
---@field updateOfficer fun(self: MdtAdmin, identifier: string, depId: integer, data: MdtFields): MdtOfficerResult
---@field deleteOfficer fun(self: MdtAdmin, id: string, depId: integer, data?: MdtActingWithReason): MdtOfficerResult
---@field getDepartment fun(self: MdtAdmin, job: string): MdtDepartment|MdtError
---@field getRanks fun(self: MdtAdmin, depId: integer): MdtRank[]|MdtError
---@field getRoster fun(self: MdtAdmin, depId: integer): MdtRosterEntry[]|MdtError
---@field getTemplates fun(self: MdtAdmin, depId: integer): MdtTemplate[]|MdtError
---@field getLicenses fun(self: MdtAdmin, depId: integer): MdtLicense[]|MdtError
---@field createRank fun(self: MdtAdmin, depId: integer, data: MdtRankFields): MdtRank|MdtError
---@field updateRank fun(self: MdtAdmin, rankId: integer, data: MdtRankFields): MdtRank|MdtError
---@field deleteRank fun(self: MdtAdmin, rankId: integer, data?: MdtActing): MdtRank|MdtError
---@field getCharges fun(self: MdtAdmin): MdtCharge[]|MdtError
---@field updateCharge fun(self: MdtAdmin, code: string, data: MdtChargeFields): MdtCharge|MdtError
---@field getWeapon fun(self: MdtAdmin, serial: string): MdtRegisteredWeapon|MdtError
---@field updateWeapon fun(self: MdtAdmin, serial: string, data: MdtWeaponFields): MdtRegisteredWeapon|MdtError
---@field getPlate fun(self: MdtAdmin, plate: string): MdtPlate|MdtError
---@field updatePlate fun(self: MdtAdmin, plate: string, data: MdtPlateFields): MdtPlate|MdtError
---@field registerWeapon fun(self: MdtAdmin, weapon: MdtWeapon): MdtWeapon|MdtError
---@field invalidateCaches fun(self: MdtAdmin): true|MdtError

---The exports on a client.
---@class MdtAdminClient
---@field openTerminal function Asks the server to open the terminal.
