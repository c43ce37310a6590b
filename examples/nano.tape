Output examples/nano.gif
Source look.tape
Set Sandbox true
Launch "nano --ignorercfiles notes.txt"

Sleep 1s
Type "One key, one frame." Enter
Type "The same bytes on every run." Sleep 1s
Ctrl+O Sleep 600ms Enter
Expect /Wrote 2 lines/
Sleep 2s
