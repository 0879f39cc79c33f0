-- Queries and transactions through oxmysql.

---oxmysql gives an error's number only in an event, which it raises just before it answers. Before 2.8.0, a query's
---comes just after.
---@type { message: string, errno: integer? }[]
local reasons = {}

for _, event in ipairs({ 'oxmysql:error', 'oxmysql:transaction-error' }) do
    AddEventHandler(event, function(details)
        if details.resource ~= cache.resource then return end

        local errno = type(details.err) == 'table' and details.err.errno or nil

        reasons[#reasons + 1] = { message = tostring(details.message), errno = errno }
    end)
end

---Node keeps a callback until it next collects all its garbage, which can be thousands of queries later. So this one
---drops its promise once it has run, which frees the result. oxmysql's own `MySQL.query.await` would keep it.
---@param method 'query' | 'transaction'
---@param sql string | table[]
---@param values? string[]
---@return any
local function await(method, sql, values)
    local answer = promise.new()
    local unsettled = answer --[[@as table?]]

    exports.oxmysql[method](nil, sql, values, function(result, failure)
        local settling = unsettled

        if not settling then return end

        unsettled = nil

        if failure then settling:reject(failure) else settling:resolve(result) end
    end, cache.resource, true)

    return Citizen.Await(answer)
end

---@param raised string What `await` raised: the statement, its values, and last the reason.
---@return table?
local function takeReason(raised)
    for index = #reasons, 1, -1 do
        if raised:find(reasons[index].message, 1, true) then return table.remove(reasons, index) end
    end
end

---@param ok boolean
---@param result any
---@return any
local function resultOrReason(ok, result)
    if ok then return result or error(table.remove(reasons) or 'oxmysql gave no reason', 0) end

    local raised = tostring(result)
    local reason = takeReason(raised)

    if not reason then Wait(0) end

    error(reason or takeReason(raised) or raised:match('[^\n]*$'), 0)
end

---@type table<string, Performer>
return {
    query = function(effect)
        local result = resultOrReason(pcall(await, 'query', effect.statement.query, effect.statement.values))

        -- One string crosses several times as fast as the many small ones in a page of rows.
        return json.encode(result)
    end,

    transaction = function(effect)
        return resultOrReason(pcall(await, 'transaction', effect.statements))
    end,
}
