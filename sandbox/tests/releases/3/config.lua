-- Read on the server only. Any key can be left out. After a change, run mdt_reload.
-- docs/configuration.md has the details.
return {
    -- By job name. mdt_setadmin creates a department from its entry; after that, the database's copy counts.
    departments = {
        police = {
            -- 'law', 'ems' or 'judge'. Only 'law' can check plates, and 'ems' cannot look up records.
            type = 'law',
            -- The name that people see.
            title = 'Los Santos Police Department',
            -- Report templates that a new department starts with.
            defaultTemplates = {
                { title = 'Incident report', content = 'Time and place:\nPeople involved:\nWhat happened:\nEvidence:' },
                { title = 'Arrest report', content = 'Suspect:\nCharges:\nProbable cause:\nItems seized:\nPlea:' },
                { title = 'Traffic stop', content = 'Plate and vehicle:\nDriver:\nReason for the stop:\nOutcome:' },
            },
            -- Licences that a new department can issue.
            defaultLicenses = {
                { title = 'Driving licence', description = 'Allows driving on public roads.' },
                { title = 'Firearms licence', description = 'Allows owning and carrying a registered handgun.' },
            },
        },
        bcso = {
            type = 'law',
            title = "Blaine County Sheriff's Office",
            defaultTemplates = {
                { title = 'Incident report', content = 'Time and place:\nPeople involved:\nWhat happened:\nEvidence:' },
                { title = 'Arrest report', content = 'Suspect:\nCharges:\nProbable cause:\nItems seized:\nPlea:' },
            },
            defaultLicenses = {
                { title = 'Hunting licence', description = 'Allows hunting in season, in the marked areas.' },
                { title = 'Fishing licence', description = 'Allows fishing within the catch limits.' },
            },
        },
        ambulance = {
            type = 'ems',
            title = 'Emergency Medical Services',
            defaultTemplates = {
                { title = 'Patient report', content = 'Patient:\nInjuries:\nTreatment:\nTaken to:' },
                { title = 'Death certificate', content = 'Deceased:\nTime and place:\nCause:\nCertified by:' },
            },
            defaultLicenses = {
                { title = 'Medical licence', description = 'Allows treating patients and prescribing.' },
            },
        },
    },

    -- The names of vehicles, which are read from a player's game.
    vehicleCache = {
        -- Refresh by itself when the cache is older than this (5 days). 0 turns all automatic refreshing off.
        ttlSeconds = 432000,
        -- Reject a refresh that names fewer vehicles than this.
        minExpectedEntries = 100,
    },

    -- Registering weapons, and repairing their models.
    weapons = {
        -- Register each weapon that a player buys in a shop.
        autoRegister = true,
        -- What a label means, above all other sources, as in ['Stun Gun'] = 'weapon_stungun'.
        aliases = { ['Épée'] = 'weapon_knife' },
        -- Other tables that mdt_fixweaponmodels --target NAME can repair.
        targets = {
            ['ps-mdt'] = { table = 'mdt_weapons', key = 'id', serial = 'serial', model = 'weaponModel' },
        },
    },

    -- The in-game terminal. terminal = false turns it off.
    terminal = {
        -- The chat command that opens it. Empty for none.
        command = 'mdtmenu',
        -- A key that opens it, such as 'F6'. Players can bind one in the game's settings either way.
        key = '',
        -- ox_target zones that open it, as in { coords = vec3(441, -982, 31), size = vec3(2, 1, 1), rotation = 0 }.
        desks = {},
        -- Refuse the terminal and the plate check to those who are off duty.
        requireDuty = true,
    },

    -- The resources that this one works with. Leave them empty to detect them.
    bridges = {
        -- 'qbx', 'qb', 'esx', 'ox' or 'none'.
        framework = '',
        -- 'ox', 'qb', 'qs', 'tgiann', 'origen', 'jaksam' or 'none'.
        inventory = '',
    },

    -- What the migration may do.
    migration = {
        -- true adds hidden, computed name and model columns to the framework's tables. Nothing needs them, and they can
        -- break backups: some backup resources then restore no character. With false, mdt_runmigration removes them.
        frameworkColumns = false,
    },

    -- The resources that may call the exports, as in { 'my_mdt' }. Empty allows all.
    exportAllowlist = {},
}
