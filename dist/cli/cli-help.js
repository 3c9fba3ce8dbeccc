"use strict";const e=require("./core.js");function t(){return[...e.Xt()].map(([e,t])=>{let n=[t.about];return t.isRepeatable&&n.push(`May be repeated`),t.default&&n.push(`Default: ${t.default}`),[`${e}=${t.values?.join(`|`)??t.placeholder??`TEXT`}`,n.join(`. `)]})}function n(e,t){return r(e,Object.entries(t).map(([e,{takes:t,about:n}])=>[`--${e} ${t??``}`,n]))}function r(e,t){let n=Math.max(...t.map(([e])=>e.length));return[`${e}:`,...t.map(([e,t])=>`  ${e.padEnd(n)}  ${t}`)].join(`
`)}exports.formatCommandHelp=function(t,r){return[`Usage: buildplan ${t} ${r.operands?`${r.operands} `:``}[FLAGS]`,`${e.Ot[t]?.about}.`,n(`Flags`,{...r.flags,...e.At})].join(`

`)},exports.formatGeneralHelp=function(){return[`buildplan: what to build, in what order, and what a change did to the graph.`,`Usage: buildplan COMMAND [FLAGS]`,r(`Commands`,Object.entries(e.Ot).map(([e,{about:t}])=>[e,t])),n(`Flags of every command`,e.At),r(`Options of the ecosystems, for --option`,t()),`A unit is a module or a package. A gate is a check that can fail a change, such as new-cycle.
"buildplan COMMAND --help" lists a command's own flags. buildplan.yml can hold the same settings.
The exit code is 0 on success, 1 when a gate or a task failed, and 2 for bad usage or input.`].join(`

`)};