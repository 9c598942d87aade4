#!/usr/bin/env node
'use strict';
const bundleUrl = require('node:url').pathToFileURL(__filename).href;
"use strict";var import_node_fs=require("node:fs"),import_node_module=require("node:module"),import_node_path=require("node:path"),import_node_url=require("node:url"),import_node_vm=require("node:vm"),bundle=(0,import_node_url.fileURLToPath)(
new URL("./worker.js",bundleUrl)),{XDG_CACHE_HOME,HOME=""}=process.env,cache=(0,import_node_path.join)(XDG_CACHE_HOME||(0,import_node_path.join)(HOME,".cache"),"tilecheck",`worker-${process.version}`);
function attempt(work){try{return(0,import_node_path.isAbsolute)(cache)?work():void 0}catch{return}}var stored=attempt(()=>(0,import_node_fs.readFileSync)(cache)),isCurrent=stored?.toString("latin1",0,
64)==="5154237264c06d97025a34fa3866a62e2da61a69711b3bab27a225242a26555f",cachedData=isCurrent?stored.subarray(64):void 0,source=`(function (require, __filename, __dirname, module, exports) {//${(0,import_node_fs.readFileSync)(
bundle,"utf8")}
})`,script=new import_node_vm.Script(source,{filename:bundle,cachedData});(!cachedData||script.cachedDataRejected)&&process.once("warm",()=>attempt(()=>{let partial=`${cache}.${process.pid}`;(0,import_node_fs.mkdirSync)(
(0,import_node_path.dirname)(cache),{recursive:!0,mode:448}),(0,import_node_fs.writeFileSync)(partial,Buffer.concat([Buffer.from("5154237264c06d97025a34fa3866a62e2da61a69711b3bab27a225242a26555f"),script.
createCachedData()])),(0,import_node_fs.renameSync)(partial,cache)}));var exported={},start=script.runInThisContext();start((0,import_node_module.createRequire)(bundle),bundle,(0,import_node_path.dirname)(
bundle),{exports:exported},exported);
