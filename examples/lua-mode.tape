# Needs Debian's elpa-lua-mode.
Output examples/lua-mode.gif
Source look.tape
Set Sandbox true
Launch "emacs -q --no-splash -f package-initialize clamp.lua"

Sleep 500ms
Type "function clamp(x, most)" Enter
Type "if x > most then" Enter
Type "return most" Enter
Type "end" Enter
Type "return x" Enter
Type "end" Tab
Assert (equal (buffer-string)
              "function clamp(x, most)
   if x > most then
      return most
   end
   return x
end")
Snapshot "indented"
Sleep 2s
