-- The functions of js/loader.js, which hands them out only once.

---@class Loader
---@field step fun(input: table): string Gives a `CoreOutput` as JSON.
---@field writeFile fun(path: string, text: integer, done: fun(reason: string?)) The loader holds the text itself.
---@field probeFile fun(path: string, text: integer, done: fun(reason: string?))
---@field listFolder fun(resource: string, path: string): string[]

return exports[cache.resource]:claimLoader() --[[@as Loader]]
