"use strict";const e=require("./index.js");function t(){return e._.flatMap(({name:e,options:t})=>Object.entries(t??{}).map(([t,n])=>[`${t}=${n.values?.join(`|`)??`TEXT`}`,`${e}: ${n.about}${n.default?`. Default: ${n.default}`:``}`]))}function n(e,t){return r(e,Object.entries(t).map(([e,{takes:t,about:n}])=>[`--${e} ${t??``}`,n]))}function r(e,t){let n=Math.max(...t.map(([e])=>e.length));return[`${e}:`,...t.map(([e,t])=>`  ${e.padEnd(n)}  ${t}`)].join(`
`)}exports.commandHelp=function(t,r){return[`Usage: buildplan ${t} ${r.operands?`${r.operands} `:``}[FLAGS]`,`${e.t[t]?.about}.`,n(`Flags`,{...r.flags,...e.r})].join(`

`)},exports.generalHelp=function(){return[`buildplan: what to build, in what order, and what a change did to the graph.`,`Usage: buildplan COMMAND [FLAGS]`,r(`Commands`,Object.entries(e.t).map(([e,{about:t}])=>[e,t])),n(`Flags of every command`,e.r),r(`Options`,t()),`"buildplan COMMAND --help" lists a command's own flags. buildplan.yml can hold the same settings.
Exit code 0: fine. 1: a gate or a task failed. 2: bad usage, or input that cannot be planned.`].join(`

`)};