#!/usr/bin/env node
"use strict";require("./core.js").Dt(process.argv.slice(2)).then(e=>{process.exitCode=e,process.once(`beforeExit`,()=>process.exit())});