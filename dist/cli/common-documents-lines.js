"use strict";function e(e){let t=1,n=0,r=e.indexOf(`
`);return i=>{for(;i<n;)r=n-1,n=r===0?0:e.lastIndexOf(`
`,r-1)+1,t--;for(;r!==-1&&r<i;)n=r+1,r=e.indexOf(`
`,n),t++;return t}}function t(t){let n=`<<<<<<< `;if(!t.includes(n))return;let r=t.startsWith(n)?0:t.indexOf(`
${n}`);if(r===-1)return;let i=t.indexOf(`
=======`,r);return i!==-1&&t.includes(`
>>>>>>> `,i)?e(t)(r+1):void 0}Object.defineProperty(exports,"a",{enumerable:!0,get:function(){return 33554432}}),Object.defineProperty(exports,"i",{enumerable:!0,get:function(){return 5e5}}),Object.defineProperty(exports,"n",{enumerable:!0,get:function(){return t}}),Object.defineProperty(exports,"o",{enumerable:!0,get:function(){return 2097152}}),Object.defineProperty(exports,"r",{enumerable:!0,get:function(){return e}}),Object.defineProperty(exports,"t",{enumerable:!0,get:function(){return`merge conflict markers. Finish the merge and remove them.`}});