# One of everything that stopmo draws. Try it with --theme github-light, or --scale 2.
Output examples/specimen.gif
Source look.tape
Set Rows 18
Set Margin 20
Set MarginFill "#6b50ff"
Set WindowTitle "specimen"
Set CursorBlink true
Set ShowKeys true
Fixture files/specimen.sh

Hide
Type "bash specimen.sh" Enter
Wait+Prompt
Show
Caption "Styles, colours, geometry, icons and emoji"
Sleep 2s
Type "printf '\e[6 q'" Left 5 Enter
Caption "A bar cursor"
Sleep 1.5s
Hide
Type "printf '\e[4 q'; bash specimen.sh" Enter
Wait+Prompt
Resize 76 19
Show
Caption "An underline cursor, after a resize"
Sleep 2s
