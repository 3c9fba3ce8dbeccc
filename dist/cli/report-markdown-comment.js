"use strict";const e=require("./report-findings-headline.js"),t=require("./core.js"),n=require("./report-findings-all.js"),r=require("./report-findings-patch.js"),i=require("./review.js"),a=require("./common-uri.js"),o=require("./report-diagrams-mermaid.js"),s=require("./report-findings-route.js");function c(e){let n=t.Gn(e)||` `,r=new Set(n.match(/`+/g)),i="`";for(;r.has(i);)i+="`";let a=/^[` ]|[` ]$/.test(n)&&/[^ ]/.test(n)?` `:``;return i+a+n+a+i}function l(e,t){return`[${e}](${t.replace(/[\s()<>\\]/g,a.n)})`}function u(e,n){if(typeof e==`string`)return d(e);if(e.kind===`strong`)return`**${d(e.text)}**`;let r=c(e.text);if(!n||!e.place||t.Mn(e.place.path))return r;let i=f(n,e.place);return i.length<=800?l(r,i):r}function d(e){return e.replace(/`[^`]+`|[\\`*[\]<>&~]|(?<![A-Za-z])_|_(?![A-Za-z])/g,e=>e.length>1?e:`\\${e}`)}function f(e,{path:t,line:n}){return`${e}/${a.t(t)}${n?`#L${n}`:``}`}function p({title:e,blocks:t},n,r){let i=t.map(e=>{let t=m(e,n);return r&&`route`in e&&e.route.kind===`loop`?`${t}

${_(e.route)}`:t});return[`#### ${n(e)}`,...i].join(`

`)}function m(e,n){if(`text`in e)return n(e.text);if(`route`in e){let t=e.route.kind===`loop`?16:30;return`> ${n(s.i(e.route,t,s.r(s.o(s.t(e.route,t)))))}`}let r=e.total-e.items.length;return[...e.items.map(n),...r>0?[`and ${t.Kn(r)} more`]:[]].map(e=>`- ${e}`).join(`
`)}function h(e,t){return`<details><summary>${e}</summary>

${t}

</details>`}function g({stages:n,units:r}){let i=n.filter(({jobs:e})=>e.length>0);if(i.length===0)return;let a=i.slice(0,20).map(({jobs:n,seconds:r},i)=>`| ${[i+1,n.length,e.a(n,e=>e.units.length),Math.round(r)].map(t.Kn).join(` | `)} |`),o=i.length>a.length?[``,`And ${t.Wn(i.length-a.length,`more stage`)}.`]:[],s=e.a(i,e=>e.jobs.length);return h(`Stages: ${t.Kn(i.length)}, with ${t.Wn(s,`job`)} for ${t.Wn(r.length,`unit`)}`,[`| Stage | Jobs | Units | Estimated seconds |`,`| ---: | ---: | ---: | ---: |`,...a,...o].join(`
`))}function _(e){let t=s.t(e,7),n=s.r(s.o(s.t(e,16)).concat(s.o(t))),r=e=>String(e%(t.length-1)),i=t.slice(0,-1).map((e,t)=>`unit`in e?{name:r(t),label:n(e.unit)}:{name:r(t),label:s.a(e.skipped),mark:`gap`}),a=t.slice(1).map((e,t)=>{let n={from:r(t),to:r(t+1)};return`unit`in e&&e.step?.isAdded?{...n,label:`new`,mark:`added`}:n});return`\`\`\`mermaid
${o.t({nodes:i,edges:a})}
\`\`\``}const v={error:`❌`,warning:`⚠️`,none:`✅`};var y=class{room;refused=0;constructor(e){this.room=e}take(e){if(!e)return;let t=S(e)+2;if(t>this.room)this.refused++;else return this.room-=t,e}};function b(e,n){let r=e.filter(({text:e})=>e===void 0).length;return[r>0&&`${t.Kn(r)} of ${t.Wn(e.length,`cycle`)}`,n>r&&t.Wn(n-r,r>0?`other section`:`section`)].filter(Boolean).join(` and `)}function x(e,{schedule:t},n){return[...r.i(e,30).map(({summary:e,list:t})=>h(e,m(t,n))),t&&g(t)]}function S(e){return Buffer.byteLength(e)}exports.MAX_COMMENT_BYTES=65e3,exports.renderMarkdown=function(a,o,s){let c=e=>function(e,t){return e.map(e=>u(e,t)).join(``)}(o.relocate?i.b(e,o.relocate):e,o.blobUrl),d=`### ${v[e.r(a)]} ${e.t(a)}`,f=o.runUrl?`See ${l(`the full report`,o.runUrl)}.`:"Add `--json` to the command for all of it.",m=s-S(d)-S(f)-320;if(m<0)return S(d)<=s?d:``;let g=new y(m),_=n.n(a),{first:C,later:w}=n.r(_,3),T=new Set(_.map(({fails:e})=>e)).size>1,E=e=>T?{...e,title:i.x`${v[e.fails?`error`:`warning`]} ${e.title}`}:e,D=(e,t)=>e.map((e,n)=>({topic:e.topic,text:g.take(p(E(e),c,t+n<10))})),O=g.take(c(e.n(a))),k=g.take(function(t){return`To get this result locally:

\`\`\`sh
${e.o(t)}
\`\`\``}(o.reproduce)),A=D(C,0),j=r.t(a,o.reproduce),M=g.take(j&&function(t){let n=`${r.n(t)}

\`\`\`sh
${e.o(t.command)}
\`\`\``;return t.lines?`${n}

${h(`The patch`,`\`\`\`diff
${t.lines.join(`
`)}
\`\`\``)}`:`${n}

Add \`--dry-run\` to see the patch first.`}(j)),N=g.take(function(e,t){return r.r(e).map(({isImprovement:e,text:n})=>`${e?`🎉 `:``}${t(n)}`).join(`

`)}(a,c)),P=x(a,o,c).map(e=>g.take(e)),F=D(w,C.length),I=[...A,...F].filter(({topic:e})=>e===`cycle`),L=F.flatMap(({text:e})=>e??[]);return[d,O,...A.map(({text:e})=>e),M,L.length>0&&h(t.Wn(L.length,`more finding`),L.join(`

`)),g.refused>0&&`**Left out for lack of room:** ${b(I,g.refused)}. ${f}`,_.length>0&&`---`,N,...P,k].filter(Boolean).join(`

`)};