# The look that the examples share.
Set Columns 72
Set Rows 14
Set FontSize 18
Set LetterSpacing 0
Set Padding 18
Set Theme "Catppuccin Mocha"
Set WindowBar Colorful
Set BorderRadius 10
