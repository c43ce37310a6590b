Output examples/shell.gif
Source look.tape
Fixture files/orders.csv

Type "tr , '\t' < orders.csv" Sleep 400ms Enter
Sleep 1.5s
Type "cut -d, -f2 orders.csv | tail +2 | sort | uniq -c" Sleep 400ms Enter
Expect /3 tea/
Sleep 3s
