Output examples/vim.gif
Source look.tape
Set ShowKeys true
Set TypingSpeed 80ms
Fixture files/greet.js
Launch "vim --clean greet.js"

Caption "Find the last call, and greet everyone"
Sleep 1s
Type "/console" Enter Sleep 600ms
Type "Ifor (const name of names) " Escape Sleep 600ms
Type "$F(ci(name" Escape Sleep 1s
Caption "Save"
Type ":w" Enter
Expect /written/
Assert "getline(7) ==# 'for (const name of names) console.log(greet(name));'"
Sleep 2s
