-- `lib.addKeybind`. Nobody rebinds a key here, and a keybind can be disabled but not removed.

---@param keybind table
---@return table
return function(keybind)
    function keybind:disable(isDisabled) self.disabled = isDisabled end

    AddEventHandler('sandbox:press', function(key)
        if not keybind.disabled and key:lower() == (keybind.defaultKey or ''):lower() then keybind:onPressed() end
    end)

    return keybind
end
