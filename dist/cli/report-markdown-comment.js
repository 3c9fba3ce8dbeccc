"use strict";const e=require("./common-command-line.js"),t=require("./index.js"),n=require("./report-findings-all.js"),r=require("./report-findings-notes.js"),i=require("./report-findings-headline.js"),a=require("./report-findings-phrase.js"),o=require("./common-uri.js"),s=require("./report-diagrams-mermaid.js"),c=require("./report-findings-route.js");function l(e){let n=t.K(e)||` `,r=new Set(n.match(/`+/g)),i="`";for(;r.has(i);)i+="`";let a=/^[` ]|[` ]$/.test(n)&&/[^ ]/.test(n)?` `:``;return i+a+n+a+i}function u(e,t){return`[${e}](${t.replace(/[\s()<>\\]/g,o.n)})`}function d(e,n){if(typeof e==`string`)return f(e);if(e.kind===`strong`)return`**${f(e.text)}**`;let r=l(e.text);if(!n||!e.place||t.P(e.place.path))return r;let i=p(n,e.place);return i.length<=800?u(r,i):r}function f(e){return e.replace(/`[^`]+`|[\\`*[\]<>&~]|(?<![A-Za-z])_|_(?![A-Za-z])/g,e=>e.length>1?e:`\\${e}`)}function p(e,{path:t,line:n}){return`${e}/${o.t(t)}${n?`#L${n}`:``}`}function m({title:e,blocks:t},n,r){let i=t.map(e=>{let t=h(e,n);return r&&`route`in e&&e.route.kind===`loop`?`${t}

${v(e.route)}`:t});return[`#### ${n(e)}`,...i].join(`

`)}function h(e,n){if(`text`in e)return n(e.text);if(`route`in e){let t=e.route.kind===`loop`?16:30;return`> ${n(c.r(e.route,t,c.i(c.o(c.a(e.route,t)))))}`}let r=e.total-e.items.length;return[...e.items.map(n),...r>0?[`and ${t.q(r)} more`]:[]].map(e=>`- ${e}`).join(`
`)}function g(e,t){return`<details><summary>${e}</summary>

${t}

</details>`}function _({stages:e,units:n}){let r=e.filter(({jobs:e})=>e.length>0);if(r.length===0)return;let a=r.slice(0,20).map(({jobs:e,seconds:n},r)=>`| ${[r+1,e.length,i.a(e,e=>e.units.length),Math.round(n)].map(t.q).join(` | `)} |`),o=r.length>a.length?[``,`And ${t.G(r.length-a.length,`more stage`)}.`]:[],s=i.a(r,e=>e.jobs.length);return g(`Stages: ${t.q(r.length)}, with ${t.G(s,`job`)} for ${t.G(n.length,`unit`)}`,[`| Stage | Jobs | Units | Estimated seconds |`,`| ---: | ---: | ---: | ---: |`,...a,...o].join(`
`))}function v(e){let t=c.a(e,7),n=c.i(c.o(c.a(e,16)).concat(c.o(t))),r=e=>String(e%(t.length-1)),i=t.slice(0,-1).map((e,t)=>`unit`in e?{name:r(t),label:n(e.unit)}:{name:r(t),label:c.t(e.skipped),mark:`gap`}),a=t.slice(1).map((e,t)=>{let n={from:r(t),to:r(t+1)};return`unit`in e&&e.step?.isAdded?{...n,label:`new`,mark:`added`}:n});return`\`\`\`mermaid
${s.t({nodes:i,edges:a})}
\`\`\``}const y={bad:`❌`,doubtful:`⚠️`,good:`✅`};var b=class{room;refused=0;constructor(e){this.room=e}take(e){if(!e)return;let t=C(e)+2;if(t>this.room)this.refused++;else return this.room-=t,e}};function x(e,n){let r=e.filter(e=>!e).length;return[r>0&&`${t.q(r)} of ${t.G(e.length,`cycle`)}`,n>r&&t.G(n-r,r>0?`other section`:`section`)].filter(Boolean).join(` and `)}function S(e,{schedule:t},n){return[...r.n(e,30).map(({summary:e,list:t})=>g(e,h(t,n))),t&&_(t)]}function C(e){return Buffer.byteLength(e)}exports.renderMarkdown=function(o,s,c){let l=e=>function(e,t){return e.map(e=>d(e,t)).join(``)}(s.relocate?a.c(e,s.relocate):e,s.blobUrl),f=`### ${y[i.n(o)]} ${i.t(o)}`,p=s.runUrl?`See ${u(`the full report`,s.runUrl)}.`:"Add `--json` to the command for all of it.",h=c-C(f)-C(p)-320;if(h<0)return C(f)<=c?f:``;let _=new b(h),v=n.t(o),{first:w,later:T}=n.r(v,3),E=new Set(v.map(({fails:e})=>e)).size>1,D=e=>E?{...e,title:a.l`${y[e.fails?`bad`:`doubtful`]} ${e.title}`}:e,O=(e,t)=>e.map((e,n)=>_.take(m(D(e),l,t+n<10))),k=_.take(l(i.r(o))),A=_.take(function(t){return`To get this result locally:

\`\`\`sh
${e.t(t)}
\`\`\``}(s.reproduce)),j=O(w,0),M=_.take(function(e,t){return r.t(e).map(({isCredit:e,text:n})=>`${e?`🎉 `:``}${t(n)}`).join(`

`)}(o,l)),N=S(o,s,l).map(e=>_.take(e)),P=O(T,w.length),F=[...j,...P],I=[...w,...T].flatMap(({topic:e},t)=>e===`cycle`?[F[t]!==void 0]:[]),L=P.filter(e=>e!==void 0);return[f,k,...j,L.length>0&&g(t.G(L.length,`more finding`),L.join(`

`)),_.refused>0&&`**Left out for lack of room:** ${x(I,_.refused)}. ${p}`,v.length>0&&`---`,M,...N,A].filter(Boolean).join(`

`)};