Output examples/emacs.gif
Source look.tape
Set Sandbox true
Set TypingStyle human
Launch "emacs -Q square.el"

Sleep 1s
Type "(defun square (x)" Enter
Type "(* x x))" Sleep 500ms
Call eval-defun
Sleep 1s
Keys "RET RET"
Type "(mapcar #'square '(1 2 3 4))" Sleep 500ms
Keys "C-x C-e"
Expect /\(1 4 9 16\)/
Assert (= (square 5) 25)
Sleep 2s
