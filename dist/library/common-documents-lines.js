function e(e){let t=1,n=0,r=e.indexOf(`
`);return i=>{for(;i<n;)r=n-1,n=r===0?0:e.lastIndexOf(`
`,r-1)+1,t--;for(;r!==-1&&r<i;)n=r+1,r=e.indexOf(`
`,n),t++;return t}}const t=`merge conflict markers. Finish the merge and remove them.`;function n(t){let n=`<<<<<<< `;if(!t.includes(n))return;let r=t.startsWith(n)?0:t.indexOf(`
${n}`);if(r===-1)return;let i=t.indexOf(`
=======`,r);return i!==-1&&t.includes(`
>>>>>>> `,i)?e(t)(r+1):void 0}export{e as n,n as r,t};