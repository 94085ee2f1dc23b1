// No server with the JSON module supplied these replies. They apply rules that its tests and documentation show to
// documents of our own. harness/stated.ts has the notation.

const SHELF = `JSON.SET shelf $ '{"room":"hall","limit":20,"jars":[{"name":"Plum","grams":250,"open":true},{"name":"quince","grams":12.5,"tags":["old"]},{"name":"fig","grams":20,"open":false}]}' => +OK`
const MIXED = `JSON.SET m $ '{"list":[1,2,3],"word":"abc","flag":true,"count":4,"box":{"x":1,"y":2}}' => +OK`

export const JSON_CASES: Record<string, string> = {
  'values keep their form': String.raw`
    JSON.SET d $ '{ "z": 2.0, "10": 2, "2": [9007199254740993, -9223372036854775808, 18446744073709551615], "__proto__": 1e3 }' => +OK
    JSON.GET d => ${'$'}{"z":2.0,"10":2,"2":[9007199254740993,-9223372036854775808,18446744073709551615],"__proto__":1000.0}
    JSON.TYPE d .z => $number RESP3: ["$number"]
    JSON.TYPE d $.* => ["$number","$integer","$array","$number"] RESP3: [["$number","$integer","$array","$number"]]
    JSON.TYPE d .constructor => nil RESP3: ["nil"]
    JSON.SET d $ '["\u00e9\/\t", 3e+30]' => +OK
    JSON.GET d => $["é/\t",3e30]
    TYPE d => +ReJSON-RL`,

  SET: `
    JSON.SET d $.a 1 => -new objects must be created at the root
    JSON.SET d $ {} XX => nil
    JSON.SET d $ {} NX => +OK
    JSON.SET d $ [] NX => nil
    JSON.SET d $.a [5] XX => nil
    JSON.SET d $.a [5] NX => +OK
    JSON.SET d a [6] NX => nil
    JSON.SET d $.b.c 1 => nil
    JSON.SET d $.a[-1] null => +OK
    JSON.SET d $.a[1] 7 => -index out of
    JSON.SET d $..nowhere 1 => -wrong static path
    JSON.SET d '$["p.q"]' true => +OK
    JSON.SET d $.a '[1 2]' => -expected
    JSON.GET d => \${"a":[null],"p.q":true}
    SET text 1 => +OK
    JSON.GET text => -Existing key has wrong Redis type`,

  'SET of matches inside matches': `
    JSON.SET d $ '{"n":{"n":0},"o":{"n":1}}' => +OK
    JSON.SET d $..n '{"n":5}' => +OK
    JSON.GET d => \${"n":{"n":5},"o":{"n":{"n":5}}}`,

  'GET and MGET': `
    ${MIXED}
    JSON.GET m .box.x => $1
    JSON.GET m $.box.x => $[1]
    JSON.GET m $.none => $[]
    JSON.GET m .none => -does not exist
    JSON.GET m INDENT _ NEWLINE / SPACE ~ $.box => $[/_{/__"x":~1,/__"y":~2/_}/]
    JSON.GET m $.word $.word => \${"$.word":["abc"]}
    JSON.GET m '$.list[$]' => -expected one of the following
    JSON.GET m FORMAT EXPAND1 $.count $.box => -not supported on RESP2 RESP3: [[":4"],["\${\\"x\\":1,\\"y\\":2}"]]
    JSON.GET m FORMAT EXPAND $.list => -not supported on RESP2 RESP3: [[[":1",":2",":3"]]]
    JSON.GET absent => nil
    SET text 1 => +OK
    JSON.MGET m absent text $.count => ["$[4]","nil","nil"]
    JSON.MGET m .none => ["nil"]`,

  paths: `
    ${SHELF}
    JSON.GET shelf $..name => $["Plum","quince","fig"]
    JSON.GET shelf ..name => $"Plum"
    JSON.GET shelf jars[-1].name => $"fig"
    JSON.GET shelf $.jars[2,0].grams => $[20,250]
    JSON.GET shelf $.jars[0:2].grams => $[250,12.5]
    JSON.GET shelf $.jars[0:3:2].grams => $[250,20]
    JSON.GET shelf $.jars[*].open => $[true,false]
    JSON.GET shelf '$["limit","room"]' => $[20,"hall"]`,

  filters: `
    ${SHELF}
    JSON.GET shelf '$.jars[?(@.grams<=20)].name' => $["quince","fig"]
    JSON.GET shelf '$.jars[?(@.grams==$.limit)].name' => $["fig"]
    JSON.GET shelf '$.jars[?(@.tags)].name' => $["quince"]
    JSON.GET shelf '$.jars[?(@.open==true || @.grams>15 && @.name=="quince")].name' => $["Plum"]
    JSON.GET shelf '$.jars[?((@.open==true || @.grams>15) && @.name!="Plum")].name' => $["fig"]
    JSON.GET shelf '$.jars[?(@.name =~ "(?i)^p|g$")].name' => $["Plum","fig"]
    JSON.GET shelf '$.jars[?(@.grams =~ "2")]' => $[]
    JSON.GET shelf '$.limit[?(@>1)]' => $[20]
    JSON.GET shelf '$.jars[?(@.*==20)]' => $[]`,

  MSET: `
    JSON.MSET a $ '{"in":{"v":1}}' b $ [] => +OK
    JSON.MSET a $.in.v 2 c $.x 1 => -new objects must be created at the root
    JSON.GET a .in.v => $1
    JSON.MSET a $.in 0 a $.in.v 3 a $.more 4 => +OK
    JSON.MGET a b . => ["\${\\"in\\":0,\\"more\\":4}","$[]"]`,

  MERGE: `
    JSON.MERGE d $ '{"a":1,"b":{"c":[1,2]},"e":5}' => +OK
    JSON.MERGE d $ '{"a":null,"b":{"c":[3],"d":4}}' => +OK
    JSON.MERGE d $.f 6 => +OK
    JSON.MERGE d $.g.h 6 => nil
    JSON.GET d => \${"e":5,"b":{"c":[3],"d":4},"f":6}`,

  'DEL, FORGET and CLEAR': `
    ${MIXED}
    JSON.DEL m $.list[0,2] => :2
    JSON.FORGET m .word => :1
    JSON.DEL m $.none => :0
    JSON.GET m => \${"list":[2],"box":{"x":1,"y":2},"flag":true,"count":4}
    JSON.CLEAR m $.* => :3
    JSON.CLEAR m $.* => :0
    JSON.GET m => \${"list":[],"box":{},"flag":true,"count":0}
    JSON.DEL m => :1
    JSON.CLEAR m => -a key that doesn't exist
    JSON.SET d $ '{"only":{"only":1}}' => +OK
    JSON.DEL d $..only => :1
    EXISTS d => :0`,

  numbers: `
    JSON.SET d $ '[3,1.5,"x",9223372036854775807,1e308]' => +OK
    JSON.NUMINCRBY d $[0:3] 2 => $[5,3.5,null] RESP3: [":5",",3.5","nil"]
    JSON.NUMMULTBY d $[1] 2 => $[7.0] RESP3: [",7"]
    JSON.NUMPOWBY d [0] 3 => $125 RESP3: [":125"]
    JSON.NUMINCRBY d $[3] 2 => $[-9223372036854775807] RESP3: [":-9223372036854775807"]
    JSON.NUMMULTBY d $[4] 10 => -
    JSON.GET d => $[125,7.0,"x",-9223372036854775807,1e308]`,

  'strings, booleans and objects': `
    ${MIXED}
    JSON.STRAPPEND m $.* '"de"' => ["nil",":5","nil","nil","nil"]
    JSON.STRAPPEND m .count '"de"' => -not a string
    JSON.STRLEN m .word => :5
    JSON.STRLEN m .list => -expected string but found array
    JSON.TOGGLE m $.flag => [":0"]
    JSON.TOGGLE m .flag => $true
    JSON.TOGGLE m .word => -not a bool
    JSON.OBJLEN m => :5
    JSON.OBJLEN m .none => nil
    JSON.OBJKEYS m $.* => ["nil","nil","nil","nil",["$x","$y"]]
    JSON.OBJKEYS absent => nil`,

  arrays: `
    ${MIXED}
    JSON.ARRAPPEND m $.list 3.0 '{"k":[]}' => [":5"]
    JSON.ARRINSERT m .list -1 null => :6
    JSON.ARRINSERT m .list 7 null => -index out of bounds
    JSON.ARRINDEX m $.list 3.0 => [":3"]
    JSON.ARRINDEX m .list '{"k":[]}' => :5
    JSON.ARRINDEX m .list 3 0 2 => :-1
    JSON.ARRPOP m .list => \${"k":[]}
    JSON.ARRPOP m $.list -50 => ["$1"]
    JSON.ARRTRIM m $.list 1 -2 => [":2"]
    JSON.GET m .list => $[3,3.0]
    JSON.ARRTRIM m .list 9 9 => :0
    JSON.ARRPOP m .list => nil
    JSON.ARRLEN m $.* => [":0","nil","nil","nil","nil"]
    JSON.ARRLEN m .word => -not an array
    JSON.ARRLEN absent => nil`,

  'RESP and DEBUG': `
    JSON.SET d $ '{"k":[7,0.5,false,null,"five!"]}' => +OK
    JSON.RESP d .k => ["+[",":7","$0.5","+false","nil","$five!"] RESP3: ["+[",":7",",0.5","+false","nil","$five!"]
    JSON.DEBUG MEMORY d $.k[*] => [":8",":24",":8",":8",":13"]
    JSON.DEBUG MEMORY d => :222
    JSON.DEBUG MEMORY absent => :0`,
}
