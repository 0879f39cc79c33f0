-- What the console says while the core cannot run at all. The core's own words are out of reach then.

---@class StartFailure
---@field cause 'missing'|'damaged'|'unreadable'|'unsupported'
---@field detail string
---@field node string Node's version.
---@field path string

local LINES = {
    missing = 'dist/core.wasm is missing. Copy the dist folder from the download, then run: ensure {resource}',
    damaged = 'The dist folder is damaged, or its files are of different versions. Upload all of it again, in binary '
        .. 'mode if you use FTP (not ASCII or Auto), then run: ensure {resource}',
    unreadable = "Node may not read dist/core.wasm ({detail}). Give the server's user read access to it, and make sure "
        .. "that the resource's folder is no link or shortcut. Then run mdt_reload.",
    unsupported = 'dist/core.wasm is intact, but this FXServer cannot run it ({detail}). Update FXServer to its '
        .. 'recommended build. If that does not help, report what mdt_doctor prints.',
}

local failedStart = {}

---The console commands, which the core registers itself when it runs.
failedStart.COMMANDS = {
    'mdt_setadmin', 'mdt_runmigration', 'mdt_fixweaponmodels', 'mdt_refresh_vehicle_cache', 'mdt_reload', 'mdt_doctor',
    'mdt_roster', 'mdt_setrank', 'mdt_setstatus', 'mdt_editrank', 'mdt_setdepartment', 'mdt_syncroster', 'mdt_history',
    'mdt_undo', 'mdt_lockout', 'mdt_rollback', 'mdt_importcharges', 'mdt_exportcharges', 'mdt_help',
}

---@param failure StartFailure
---@return string
function failedStart.line(failure)
    local values = { detail = failure.detail, resource = cache.resource }

    return 'Cannot start: ' .. LINES[failure.cause]:gsub('{(%a+)}', values)
end

---@param failure StartFailure
---@return string
function failedStart.report(failure)
    return ('For a bug report: mdt_admin %s on %s, with Node %s. The file is %s, and the error is: %s'):format(
        GetResourceMetadata(cache.resource, 'version', 0),
        GetConvar('version', 'an unknown server build'),
        failure.node,
        failure.path,
        failure.detail
    )
end

return failedStart
