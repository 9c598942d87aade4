#!/usr/bin/env node
'use strict';
const bundleUrl = require('node:url').pathToFileURL(__filename).href;
"use strict";var __create=Object.create;var __defProp=Object.defineProperty;var __getOwnPropDesc=Object.getOwnPropertyDescriptor;var __getOwnPropNames=Object.getOwnPropertyNames;var __getProtoOf=Object.getPrototypeOf,__hasOwnProp=Object.prototype.hasOwnProperty;var __commonJS=(cb,mod)=>function(){try{return mod||(0,cb[__getOwnPropNames(cb)[0]])((mod={exports:{}}).exports,mod),mod.exports}catch(e){throw mod=0,e}};var __copyProps=(to,from,except,desc)=>{if(from&&typeof from=="object"||typeof from=="function")for(let key of __getOwnPropNames(from))!__hasOwnProp.call(to,key)&&key!==except&&__defProp(to,key,{get:()=>from[key],
enumerable:!(desc=__getOwnPropDesc(from,key))||desc.enumerable});return to};var __toESM=(mod,isNodeMode,target)=>(target=mod!=null?__create(__getProtoOf(mod)):{},__copyProps(isNodeMode||!mod||!mod.__esModule?__defProp(target,"default",{value:mod,enumerable:!0}):target,mod));var require_constants=__commonJS({"node_modules/picomatch/lib/constants.js"(exports2,module2){"use strict";var WIN_NO_SLASH="[^\\\\/]",ONE_CHAR="(?=.)",QMARK="[^/]",END_ANCHOR="(?:\\/|$)",START_ANCHOR="\
(?:^|\\/)",DOTS_SLASH=`\\.{1,2}${END_ANCHOR}`,NO_DOT="(?!\\.)",NO_DOTS=`(?!${START_ANCHOR}${DOTS_SLASH})`,NO_DOT_SLASH=`(?!\\.{0,1}${END_ANCHOR})`,NO_DOTS_SLASH=`(?!${DOTS_SLASH})`,QMARK_NO_DOT="[^.\\/\
]",STAR=`${QMARK}*?`,SEP="/",POSIX_CHARS={DOT_LITERAL:"\\.",PLUS_LITERAL:"\\+",QMARK_LITERAL:"\\?",SLASH_LITERAL:"\\/",ONE_CHAR,QMARK,END_ANCHOR,DOTS_SLASH,NO_DOT,NO_DOTS,NO_DOT_SLASH,NO_DOTS_SLASH,QMARK_NO_DOT,
STAR,START_ANCHOR,SEP},WINDOWS_CHARS={...POSIX_CHARS,SLASH_LITERAL:"[\\\\/]",QMARK:WIN_NO_SLASH,STAR:`${WIN_NO_SLASH}*?`,DOTS_SLASH:"\\.{1,2}(?:[\\\\/]|$)",NO_DOT:"(?!\\.)",NO_DOTS:"(?!(?:^|[\\\\/])\\.{1\
,2}(?:[\\\\/]|$))",NO_DOT_SLASH:"(?!\\.{0,1}(?:[\\\\/]|$))",NO_DOTS_SLASH:"(?!\\.{1,2}(?:[\\\\/]|$))",QMARK_NO_DOT:"[^.\\\\/]",START_ANCHOR:"(?:^|[\\\\/])",END_ANCHOR:"(?:[\\\\/]|$)",SEP:"\\"},POSIX_REGEX_SOURCE={
__proto__:null,alnum:"a-zA-Z0-9",alpha:"a-zA-Z",ascii:"\\x00-\\x7F",blank:" \\t",cntrl:"\\x00-\\x1F\\x7F",digit:"0-9",graph:"\\x21-\\x7E",lower:"a-z",print:"\\x20-\\x7E ",punct:"\\-!\"#$%&'()\\*+,./:;<=>\
?@[\\]^_`{|}~",space:" \\t\\r\\n\\v\\f",upper:"A-Z",word:"A-Za-z0-9_",xdigit:"A-Fa-f0-9"};module2.exports={DEFAULT_MAX_EXTGLOB_RECURSION:0,MAX_LENGTH:1024*64,POSIX_REGEX_SOURCE,REGEX_BACKSLASH:/\\(?![*+?^${}(|)[\]])/g,
REGEX_NON_SPECIAL_CHARS:/^[^@![\].,$*+?^{}()|\\/]+/,REGEX_SPECIAL_CHARS:/[-*+?.^${}(|)[\]]/,REGEX_SPECIAL_CHARS_BACKREF:/(\\?)((\W)(\3*))/g,REGEX_SPECIAL_CHARS_GLOBAL:/([-*+?.^${}(|)[\]])/g,REGEX_REMOVE_BACKSLASH:/(?:\[.*?[^\\]\]|\\(?=.))/g,
REPLACEMENTS:{__proto__:null,"***":"*","**/**":"**","**/**/**":"**"},CHAR_0:48,CHAR_9:57,CHAR_UPPERCASE_A:65,CHAR_LOWERCASE_A:97,CHAR_UPPERCASE_Z:90,CHAR_LOWERCASE_Z:122,CHAR_LEFT_PARENTHESES:40,CHAR_RIGHT_PARENTHESES:41,
CHAR_ASTERISK:42,CHAR_AMPERSAND:38,CHAR_AT:64,CHAR_BACKWARD_SLASH:92,CHAR_CARRIAGE_RETURN:13,CHAR_CIRCUMFLEX_ACCENT:94,CHAR_COLON:58,CHAR_COMMA:44,CHAR_DOT:46,CHAR_DOUBLE_QUOTE:34,CHAR_EQUAL:61,CHAR_EXCLAMATION_MARK:33,
CHAR_FORM_FEED:12,CHAR_FORWARD_SLASH:47,CHAR_GRAVE_ACCENT:96,CHAR_HASH:35,CHAR_HYPHEN_MINUS:45,CHAR_LEFT_ANGLE_BRACKET:60,CHAR_LEFT_CURLY_BRACE:123,CHAR_LEFT_SQUARE_BRACKET:91,CHAR_LINE_FEED:10,CHAR_NO_BREAK_SPACE:160,
CHAR_PERCENT:37,CHAR_PLUS:43,CHAR_QUESTION_MARK:63,CHAR_RIGHT_ANGLE_BRACKET:62,CHAR_RIGHT_CURLY_BRACE:125,CHAR_RIGHT_SQUARE_BRACKET:93,CHAR_SEMICOLON:59,CHAR_SINGLE_QUOTE:39,CHAR_SPACE:32,CHAR_TAB:9,CHAR_UNDERSCORE:95,
CHAR_VERTICAL_LINE:124,CHAR_ZERO_WIDTH_NOBREAK_SPACE:65279,extglobChars(chars){return{"!":{type:"negate",open:"(?:(?!(?:",close:`))${chars.STAR})`},"?":{type:"qmark",open:"(?:",close:")?"},"+":{type:"\
plus",open:"(?:",close:")+"},"*":{type:"star",open:"(?:",close:")*"},"@":{type:"at",open:"(?:",close:")"}}},globChars(win32){return win32===!0?WINDOWS_CHARS:POSIX_CHARS}}}});var require_utils=__commonJS({"node_modules/picomatch/lib/utils.js"(exports2){"use strict";var{REGEX_BACKSLASH,REGEX_REMOVE_BACKSLASH,REGEX_SPECIAL_CHARS,REGEX_SPECIAL_CHARS_GLOBAL}=require_constants();
exports2.isObject=val=>val!==null&&typeof val=="object"&&!Array.isArray(val);exports2.hasRegexChars=str=>REGEX_SPECIAL_CHARS.test(str);exports2.isRegexChar=str=>str.length===1&&exports2.hasRegexChars(
str);exports2.escapeRegex=str=>str.replace(REGEX_SPECIAL_CHARS_GLOBAL,"\\$1");exports2.toPosixSlashes=str=>str.replace(REGEX_BACKSLASH,"/");exports2.isWindows=()=>{if(typeof navigator<"u"&&navigator.platform){
let platform=navigator.platform.toLowerCase();return platform==="win32"||platform==="windows"}return typeof process<"u"&&process.platform?process.platform==="win32":!1};exports2.removeBackslashes=str=>str.
replace(REGEX_REMOVE_BACKSLASH,match=>match==="\\"?"":match);exports2.escapeLast=(input,char,lastIdx)=>{let idx=input.lastIndexOf(char,lastIdx);return idx===-1?input:input[idx-1]==="\\"?exports2.escapeLast(
input,char,idx-1):`${input.slice(0,idx)}\\${input.slice(idx)}`};exports2.removePrefix=(input,state={})=>{let output=input;return output.startsWith("./")&&(output=output.slice(2),state.prefix="./"),output};
exports2.wrapOutput=(input,state={},options={})=>{let prepend=options.contains?"":"^",append2=options.contains?"":"$",output=`${prepend}(?:${input})${append2}`;return state.negated===!0&&(output=`(?:^\
(?!${output}).*$)`),output};exports2.basename=(path,{windows}={})=>{let segs=path.split(windows?/[\\/]/:"/"),last=segs[segs.length-1];return last===""?segs[segs.length-2]:last}}});var require_scan=__commonJS({"node_modules/picomatch/lib/scan.js"(exports2,module2){"use strict";var utils=require_utils(),{CHAR_ASTERISK,CHAR_AT,CHAR_BACKWARD_SLASH,CHAR_COMMA,CHAR_DOT,CHAR_EXCLAMATION_MARK,
CHAR_FORWARD_SLASH,CHAR_LEFT_CURLY_BRACE,CHAR_LEFT_PARENTHESES,CHAR_LEFT_SQUARE_BRACKET,CHAR_PLUS,CHAR_QUESTION_MARK,CHAR_RIGHT_CURLY_BRACE,CHAR_RIGHT_PARENTHESES,CHAR_RIGHT_SQUARE_BRACKET}=require_constants(),
isPathSeparator=code2=>code2===CHAR_FORWARD_SLASH||code2===CHAR_BACKWARD_SLASH,depth=token=>{token.isPrefix!==!0&&(token.depth=token.isGlobstar?1/0:1)},scan=(input,options)=>{let opts=options||{},length=input.
length-1,scanToEnd=opts.parts===!0||opts.tokens===!0||opts.scanToEnd===!0,slashes=[],tokens=[],parts=[],str=input,index=-1,start=0,lastIndex=0,isBrace=!1,isBracket=!1,isGlob=!1,isExtglob=!1,isGlobstar=!1,
braceEscaped=!1,backslashes=!1,negated=!1,negatedExtglob=!1,finished=!1,braces=0,prev,code2,token={value:"",depth:0,isGlob:!1},eos=()=>index>=length,peek=()=>str.charCodeAt(index+1),advance=()=>(prev=
code2,str.charCodeAt(++index));for(;index<length;){code2=advance();let next;if(code2===CHAR_BACKWARD_SLASH){backslashes=token.backslashes=!0,code2=advance(),code2===CHAR_LEFT_CURLY_BRACE&&(braceEscaped=
!0);continue}if(braceEscaped===!0||code2===CHAR_LEFT_CURLY_BRACE){for(braces++;eos()!==!0&&(code2=advance());){if(code2===CHAR_BACKWARD_SLASH){backslashes=token.backslashes=!0,advance();continue}if(code2===
CHAR_LEFT_CURLY_BRACE){braces++;continue}if(braceEscaped!==!0&&code2===CHAR_DOT&&(code2=advance())===CHAR_DOT){if(isBrace=token.isBrace=!0,isGlob=token.isGlob=!0,finished=!0,scanToEnd===!0)continue;break}
if(braceEscaped!==!0&&code2===CHAR_COMMA){if(isBrace=token.isBrace=!0,isGlob=token.isGlob=!0,finished=!0,scanToEnd===!0)continue;break}if(code2===CHAR_RIGHT_CURLY_BRACE&&(braces--,braces===0)){braceEscaped=
!1,isBrace=token.isBrace=!0,finished=!0;break}}if(scanToEnd===!0)continue;break}if(code2===CHAR_FORWARD_SLASH){if(slashes.push(index),tokens.push(token),token={value:"",depth:0,isGlob:!1},finished===!0)
continue;if(prev===CHAR_DOT&&index===start+1){start+=2;continue}lastIndex=index+1;continue}if(opts.noext!==!0&&(code2===CHAR_PLUS||code2===CHAR_AT||code2===CHAR_ASTERISK||code2===CHAR_QUESTION_MARK||code2===
CHAR_EXCLAMATION_MARK)===!0&&peek()===CHAR_LEFT_PARENTHESES){if(isGlob=token.isGlob=!0,isExtglob=token.isExtglob=!0,finished=!0,code2===CHAR_EXCLAMATION_MARK&&index===start&&(negatedExtglob=!0),scanToEnd===
!0){let parens=0;for(;eos()!==!0&&(code2=advance());){if(code2===CHAR_BACKWARD_SLASH){backslashes=token.backslashes=!0,advance();continue}if(code2===CHAR_LEFT_PARENTHESES){parens++;continue}if(code2===
CHAR_RIGHT_PARENTHESES&&--parens===0){finished=!0;break}}continue}break}if(code2===CHAR_ASTERISK){if(prev===CHAR_ASTERISK&&(isGlobstar=token.isGlobstar=!0),isGlob=token.isGlob=!0,finished=!0,scanToEnd===
!0)continue;break}if(code2===CHAR_QUESTION_MARK){if(isGlob=token.isGlob=!0,finished=!0,scanToEnd===!0)continue;break}if(code2===CHAR_LEFT_SQUARE_BRACKET){for(;eos()!==!0&&(next=advance());){if(next===
CHAR_BACKWARD_SLASH){backslashes=token.backslashes=!0,advance();continue}if(next===CHAR_RIGHT_SQUARE_BRACKET){isBracket=token.isBracket=!0,isGlob=token.isGlob=!0,finished=!0;break}}if(scanToEnd===!0)continue;
break}if(opts.nonegate!==!0&&code2===CHAR_EXCLAMATION_MARK&&index===start){negated=token.negated=!0,start++;continue}if(opts.noparen!==!0&&code2===CHAR_LEFT_PARENTHESES){if(isGlob=token.isGlob=!0,scanToEnd===
!0){let parens=1;for(;eos()!==!0&&(code2=advance());){if(code2===CHAR_BACKWARD_SLASH){backslashes=token.backslashes=!0,advance();continue}if(code2===CHAR_LEFT_PARENTHESES){parens++;continue}if(code2===
CHAR_RIGHT_PARENTHESES&&--parens===0){finished=!0;break}}continue}break}if(isGlob===!0){if(finished=!0,scanToEnd===!0)continue;break}}opts.noext===!0&&(isExtglob=!1,isGlob=!1);let base=str,prefix="",glob="";
start>0&&(prefix=str.slice(0,start),str=str.slice(start),lastIndex-=start),base&&isGlob===!0&&lastIndex>0?(base=str.slice(0,lastIndex),glob=str.slice(lastIndex)):isGlob===!0?(base="",glob=str):base=str,
base&&base!==""&&base!=="/"&&base!==str&&isPathSeparator(base.charCodeAt(base.length-1))&&(base=base.slice(0,-1)),opts.unescape===!0&&(glob&&(glob=utils.removeBackslashes(glob)),base&&backslashes===!0&&
(base=utils.removeBackslashes(base)));let state={prefix,input,start,base,glob,isBrace,isBracket,isGlob,isExtglob,isGlobstar,negated,negatedExtglob};if(opts.tokens===!0&&(state.maxDepth=0,isPathSeparator(
code2)||tokens.push(token),state.tokens=tokens),opts.parts===!0||opts.tokens===!0){let prevIndex;for(let idx=0;idx<slashes.length;idx++){let n2=prevIndex!==void 0?prevIndex+1:start,i=slashes[idx],value2=input.
slice(n2,i);opts.tokens&&(idx===0&&start!==0?(tokens[idx].isPrefix=!0,tokens[idx].value=prefix):tokens[idx].value=value2,depth(tokens[idx]),state.maxDepth+=tokens[idx].depth),i>=start&&(parts.push(value2),
prevIndex=i)}let n=prevIndex!==void 0?prevIndex+1:start,value=input.slice(n);parts.push(value),opts.tokens&&prevIndex&&prevIndex+1<input.length&&(tokens[tokens.length-1].value=value,depth(tokens[tokens.
length-1]),state.maxDepth+=tokens[tokens.length-1].depth),state.slashes=slashes,state.parts=parts}return state};module2.exports=scan}});var require_parse=__commonJS({"node_modules/picomatch/lib/parse.js"(exports2,module2){"use strict";var constants4=require_constants(),utils=require_utils(),{MAX_LENGTH,POSIX_REGEX_SOURCE,REGEX_NON_SPECIAL_CHARS,
REGEX_SPECIAL_CHARS_BACKREF,REPLACEMENTS}=constants4,expandRange=(args,options)=>{if(typeof options.expandRange=="function")return options.expandRange(...args,options);args.sort();let value=`[${args.join(
"-")}]`;try{new RegExp(value)}catch{return args.map(v=>utils.escapeRegex(v)).join("..")}return value},syntaxError=(type,char)=>`Missing ${type}: "${char}" - use "\\\\${char}" to match literal characte\
rs`,splitTopLevel=input=>{let parts=[],bracket=0,paren=0,quote=0,value="",escaped=!1;for(let ch of input){if(escaped===!0){value+=ch,escaped=!1;continue}if(ch==="\\"){value+=ch,escaped=!0;continue}if(ch===
'"'){quote=quote===1?0:1,value+=ch;continue}if(quote===0){if(ch==="[")bracket++;else if(ch==="]"&&bracket>0)bracket--;else if(bracket===0){if(ch==="(")paren++;else if(ch===")"&&paren>0)paren--;else if(ch===
"|"&&paren===0){parts.push(value),value="";continue}}}value+=ch}return parts.push(value),parts},isPlainBranch=branch=>{let escaped=!1;for(let ch of branch){if(escaped===!0){escaped=!1;continue}if(ch===
"\\"){escaped=!0;continue}if(/[?*+@!()[\]{}]/.test(ch))return!1}return!0},normalizeSimpleBranch=branch=>{let value=branch.trim(),changed=!0;for(;changed===!0;)changed=!1,/^@\([^\\()[\]{}|]+\)$/.test(value)&&
(value=value.slice(2,-1),changed=!0);if(isPlainBranch(value))return value.replace(/\\(.)/g,"$1")},hasRepeatedCharPrefixOverlap=branches=>{let values=branches.map(normalizeSimpleBranch).filter(Boolean);
for(let i=0;i<values.length;i++)for(let j=i+1;j<values.length;j++){let a=values[i],b=values[j],char=a[0];if(!(!char||a!==char.repeat(a.length)||b!==char.repeat(b.length))&&(a===b||a.startsWith(b)||b.startsWith(
a)))return!0}return!1},parseRepeatedExtglob=(pattern,requireEnd=!0)=>{if(pattern[0]!=="+"&&pattern[0]!=="*"||pattern[1]!=="(")return;let bracket=0,paren=0,quote=0,escaped=!1;for(let i=1;i<pattern.length;i++){
let ch=pattern[i];if(escaped===!0){escaped=!1;continue}if(ch==="\\"){escaped=!0;continue}if(ch==='"'){quote=quote===1?0:1;continue}if(quote!==1){if(ch==="["){bracket++;continue}if(ch==="]"&&bracket>0){
bracket--;continue}if(!(bracket>0)){if(ch==="("){paren++;continue}if(ch===")"&&(paren--,paren===0))return requireEnd===!0&&i!==pattern.length-1?void 0:{type:pattern[0],body:pattern.slice(2,i),end:i}}}}},
buildCharClassStar=chars=>`${chars.length===1?utils.escapeRegex(chars[0]):`[${chars.map(ch=>utils.escapeRegex(ch)).join("")}]`}*`,getStarExtglobSequenceChars=pattern=>{let index=0,chars=[];for(;index<
pattern.length;){let match=parseRepeatedExtglob(pattern.slice(index),!1);if(!match||match.type!=="*")return;let branches=splitTopLevel(match.body).map(branch2=>branch2.trim());if(branches.length!==1)return;
let branch=normalizeSimpleBranch(branches[0]);if(!branch||branch.length!==1)return;chars.push(branch),index+=match.end+1}if(!(chars.length<1))return chars},repeatedExtglobRecursion=pattern=>{let depth=0,
value=pattern.trim(),match=parseRepeatedExtglob(value);for(;match;)depth++,value=match.body.trim(),match=parseRepeatedExtglob(value);return depth},analyzeRepeatedExtglob=(body,options)=>{if(options.maxExtglobRecursion===
!1)return{risky:!1};let max=typeof options.maxExtglobRecursion=="number"?options.maxExtglobRecursion:constants4.DEFAULT_MAX_EXTGLOB_RECURSION,branches=splitTopLevel(body).map(branch=>branch.trim());if(branches.
length>1&&(branches.some(branch=>branch==="")||branches.some(branch=>/^[*?]+$/.test(branch))||hasRepeatedCharPrefixOverlap(branches)))return{risky:!0};let safeChars=[],sawStarSequence=!1,combinable=!0;
for(let branch of branches){let chars=getStarExtglobSequenceChars(branch);if(chars){sawStarSequence=!0,safeChars.push(...chars);continue}let literal=normalizeSimpleBranch(branch);if(literal&&literal.length===
1){safeChars.push(literal);continue}if(combinable=!1,repeatedExtglobRecursion(branch)>max)return{risky:!0}}return sawStarSequence?combinable?{risky:!0,safeOutput:buildCharClassStar([...new Set(safeChars)])}:
{risky:!0}:{risky:!1}},parse=(input,options)=>{if(typeof input!="string")throw new TypeError("Expected a string");input=REPLACEMENTS[input]||input;let opts={...options},max=typeof opts.maxLength=="num\
ber"?Math.min(MAX_LENGTH,opts.maxLength):MAX_LENGTH,len=input.length;if(len>max)throw new SyntaxError(`Input length: ${len}, exceeds maximum allowed length: ${max}`);let bos={type:"bos",value:"",output:opts.
prepend||""},tokens=[bos],capture=opts.capture?"":"?:",PLATFORM_CHARS=constants4.globChars(opts.windows),EXTGLOB_CHARS=constants4.extglobChars(PLATFORM_CHARS),{DOT_LITERAL,PLUS_LITERAL,SLASH_LITERAL,ONE_CHAR,
DOTS_SLASH,NO_DOT,NO_DOT_SLASH,NO_DOTS_SLASH,QMARK,QMARK_NO_DOT,STAR,START_ANCHOR}=PLATFORM_CHARS,globstar=opts2=>`(${capture}(?:(?!${START_ANCHOR}${opts2.dot?DOTS_SLASH:DOT_LITERAL}).)*?)`,nodot=opts.
dot?"":NO_DOT,qmarkNoDot=opts.dot?QMARK:QMARK_NO_DOT,star=opts.bash===!0?globstar(opts):STAR;opts.capture&&(star=`(${star})`),typeof opts.noext=="boolean"&&(opts.noextglob=opts.noext);let state={input,
index:-1,start:0,dot:opts.dot===!0,consumed:"",output:"",prefix:"",backtrack:!1,negated:!1,brackets:0,braces:0,parens:0,quotes:0,globstar:!1,tokens};input=utils.removePrefix(input,state),len=input.length;
let extglobs=[],braces=[],stack=[],prev=bos,value,eos=()=>state.index===len-1,peek=state.peek=(n=1)=>input[state.index+n],advance=state.advance=()=>input[++state.index]||"",remaining=()=>input.slice(state.
index+1),consume=(value2="",num=0)=>{state.consumed+=value2,state.index+=num},append2=token=>{state.output+=token.output!=null?token.output:token.value,consume(token.value)},negate=()=>{let count=1;for(;peek()===
"!"&&(peek(2)!=="("||peek(3)==="?");)advance(),state.start++,count++;return count%2===0?!1:(state.negated=!0,state.start++,!0)},increment=type=>{state[type]++,stack.push(type)},decrement=type=>{state[type]--,
stack.pop()},push=tok=>{if(prev.type==="globstar"){let isBrace=state.braces>0&&(tok.type==="comma"||tok.type==="brace"),isExtglob=tok.extglob===!0||extglobs.length&&(tok.type==="pipe"||tok.type==="par\
en");tok.type!=="slash"&&tok.type!=="paren"&&!isBrace&&!isExtglob&&(state.output=state.output.slice(0,-prev.output.length),prev.type="star",prev.value="*",prev.output=star,state.output+=prev.output)}if(extglobs.
length&&tok.type!=="paren"&&(extglobs[extglobs.length-1].inner+=tok.value),(tok.value||tok.output)&&append2(tok),prev&&prev.type==="text"&&tok.type==="text"){prev.output=(prev.output||prev.value)+tok.
value,prev.value+=tok.value;return}tok.prev=prev,tokens.push(tok),prev=tok},extglobOpen=(type,value2)=>{let token={...EXTGLOB_CHARS[value2],conditions:1,inner:""};token.prev=prev,token.parens=state.parens,
token.output=state.output,token.startIndex=state.index,token.tokensIndex=tokens.length;let output=(opts.capture?"(":"")+token.open;increment("parens"),push({type,value:value2,output:state.output?"":ONE_CHAR}),
push({type:"paren",extglob:!0,value:advance(),output}),extglobs.push(token)},extglobClose=token=>{let literal=input.slice(token.startIndex,state.index+1),body=input.slice(token.startIndex+2,state.index),
analysis=analyzeRepeatedExtglob(body,opts);if((token.type==="plus"||token.type==="star")&&analysis.risky){let safeOutput=analysis.safeOutput?(token.output?"":ONE_CHAR)+(opts.capture?`(${analysis.safeOutput}\
)`:analysis.safeOutput):void 0,open=tokens[token.tokensIndex];open.type="text",open.value=literal,open.output=safeOutput||utils.escapeRegex(literal);for(let i=token.tokensIndex+1;i<tokens.length;i++)tokens[i].
value="",tokens[i].output="",delete tokens[i].suffix;state.output=token.output+open.output,state.backtrack=!0,push({type:"paren",extglob:!0,value,output:""}),decrement("parens");return}let output=token.
close+(opts.capture?")":""),rest;if(token.type==="negate"){let extglobStar=star;if(token.inner&&token.inner.length>1&&token.inner.includes("/")&&(extglobStar=globstar(opts)),(extglobStar!==star||eos()||
/^\)+$/.test(remaining()))&&(output=token.close=`)$))${extglobStar}`),token.inner.includes("*")&&(rest=remaining())&&/^\.[^\\/.]+$/.test(rest)){let expression=parse(rest,{...options,fastpaths:!1}).output;
output=token.close=`)${expression})${extglobStar})`}token.prev.type==="bos"&&(state.negatedExtglob=!0)}push({type:"paren",extglob:!0,value,output}),decrement("parens")};if(opts.fastpaths!==!1&&!/(^[*!]|[/()[\]{}"])/.
test(input)){let backslashes=!1,output=input.replace(REGEX_SPECIAL_CHARS_BACKREF,(m,esc,chars,first,rest,index)=>first==="\\"?(backslashes=!0,m):first==="?"?esc?esc+first+(rest?QMARK.repeat(rest.length):
""):index===0?qmarkNoDot+(rest?QMARK.repeat(rest.length):""):QMARK.repeat(chars.length):first==="."?DOT_LITERAL.repeat(chars.length):first==="*"?esc?esc+first+(rest?star:""):star:esc?m:`\\${m}`);return backslashes===
!0&&(opts.unescape===!0?output=output.replace(/\\/g,""):output=output.replace(/\\+/g,m=>m.length%2===0?"\\\\":m?"\\":"")),output===input&&opts.contains===!0?(state.output=input,state):(state.output=utils.
wrapOutput(output,state,options),state)}for(;!eos();){if(value=advance(),value==="\0")continue;if(value==="\\"){let next=peek();if(next==="/"&&opts.bash!==!0||next==="."||next===";")continue;if(!next){
value+="\\",push({type:"text",value});continue}let match=/^\\+/.exec(remaining()),slashes=0;if(match&&match[0].length>2&&(slashes=match[0].length,state.index+=slashes,slashes%2!==0&&(value+="\\")),opts.
unescape===!0?value=advance():value+=advance(),state.brackets===0){push({type:"text",value});continue}}if(state.brackets>0&&(value!=="]"||prev.value==="["||prev.value==="[^")){if(opts.posix!==!1&&value===
":"){let inner=prev.value.slice(1);if(inner.includes("[")&&(prev.posix=!0,inner.includes(":"))){let idx=prev.value.lastIndexOf("["),pre=prev.value.slice(0,idx),rest2=prev.value.slice(idx+2),posix=POSIX_REGEX_SOURCE[rest2];
if(posix){prev.value=pre+posix,state.backtrack=!0,advance(),!bos.output&&tokens.indexOf(prev)===1&&(bos.output=ONE_CHAR);continue}}}(value==="["&&peek()!==":"||value==="-"&&peek()==="]")&&(value=`\\${value}`),
value==="]"&&(prev.value==="["||prev.value==="[^")&&(value=`\\${value}`),opts.posix===!0&&value==="!"&&prev.value==="["&&(value="^"),prev.value+=value,append2({value});continue}if(state.quotes===1&&value!==
'"'){value=utils.escapeRegex(value),prev.value+=value,append2({value});continue}if(value==='"'){state.quotes=state.quotes===1?0:1,opts.keepQuotes===!0&&push({type:"text",value});continue}if(value==="("){
increment("parens"),push({type:"paren",value});continue}if(value===")"){if(state.parens===0&&opts.strictBrackets===!0)throw new SyntaxError(syntaxError("opening","("));let extglob=extglobs[extglobs.length-
1];if(extglob&&state.parens===extglob.parens+1){extglobClose(extglobs.pop());continue}push({type:"paren",value,output:state.parens?")":"\\)"}),decrement("parens");continue}if(value==="["){if(opts.nobracket===
!0||!remaining().includes("]")){if(opts.nobracket!==!0&&opts.strictBrackets===!0)throw new SyntaxError(syntaxError("closing","]"));value=`\\${value}`}else increment("brackets");push({type:"bracket",value});
continue}if(value==="]"){if(opts.nobracket===!0||prev&&prev.type==="bracket"&&prev.value.length===1){push({type:"text",value,output:`\\${value}`});continue}if(state.brackets===0){if(opts.strictBrackets===
!0)throw new SyntaxError(syntaxError("opening","["));push({type:"text",value,output:`\\${value}`});continue}decrement("brackets");let prevValue=prev.value.slice(1);if(prev.posix!==!0&&prevValue[0]==="\
^"&&!prevValue.includes("/")&&(value=`/${value}`),prev.value+=value,append2({value}),opts.literalBrackets===!1||utils.hasRegexChars(prevValue))continue;let escaped=utils.escapeRegex(prev.value);if(state.
output=state.output.slice(0,-prev.value.length),opts.literalBrackets===!0){state.output+=escaped,prev.value=escaped;continue}prev.value=`(${capture}${escaped}|${prev.value})`,state.output+=prev.value;
continue}if(value==="{"&&opts.nobrace!==!0){increment("braces");let open={type:"brace",value,output:"(",outputIndex:state.output.length,tokensIndex:state.tokens.length};braces.push(open),push(open);continue}
if(value==="}"){let brace=braces[braces.length-1];if(opts.nobrace===!0||!brace){push({type:"text",value,output:value});continue}let output=")";if(brace.dots===!0){let arr=tokens.slice(),range=[];for(let i=arr.
length-1;i>=0&&(tokens.pop(),arr[i].type!=="brace");i--)arr[i].type!=="dots"&&range.unshift(arr[i].value);output=expandRange(range,opts),state.backtrack=!0}if(brace.comma!==!0&&brace.dots!==!0){let out=state.
output.slice(0,brace.outputIndex),toks=state.tokens.slice(brace.tokensIndex);brace.value=brace.output="\\{",value=output="\\}",state.output=out;for(let t of toks)state.output+=t.output||t.value}push({
type:"brace",value,output}),decrement("braces"),braces.pop();continue}if(value==="|"){extglobs.length>0&&extglobs[extglobs.length-1].conditions++,push({type:"text",value});continue}if(value===","){let output=value,
brace=braces[braces.length-1];brace&&stack[stack.length-1]==="braces"&&(brace.comma=!0,output="|"),push({type:"comma",value,output});continue}if(value==="/"){if(prev.type==="dot"&&state.index===state.
start+1){state.start=state.index+1,state.consumed="",state.output="",tokens.pop(),prev=bos;continue}push({type:"slash",value,output:SLASH_LITERAL});continue}if(value==="."){if(state.braces>0&&prev.type===
"dot"){prev.value==="."&&(prev.output=DOT_LITERAL);let brace=braces[braces.length-1];prev.type="dots",prev.output+=value,prev.value+=value,brace.dots=!0;continue}if(state.braces+state.parens===0&&prev.
type!=="bos"&&prev.type!=="slash"){push({type:"text",value,output:DOT_LITERAL});continue}push({type:"dot",value,output:DOT_LITERAL});continue}if(value==="?"){if(!(prev&&prev.value==="(")&&opts.noextglob!==
!0&&peek()==="("&&peek(2)!=="?"){extglobOpen("qmark",value);continue}if(prev&&prev.type==="paren"){let next=peek(),output=value;(prev.value==="("&&!/[!=<:]/.test(next)||next==="<"&&!/<([!=]|\w+>)/.test(
remaining()))&&(output=`\\${value}`),push({type:"text",value,output});continue}if(opts.dot!==!0&&(prev.type==="slash"||prev.type==="bos")){push({type:"qmark",value,output:QMARK_NO_DOT});continue}push(
{type:"qmark",value,output:QMARK});continue}if(value==="!"){if(opts.noextglob!==!0&&peek()==="("&&(peek(2)!=="?"||!/[!=<:]/.test(peek(3)))){extglobOpen("negate",value);continue}if(opts.nonegate!==!0&&
state.index===0){negate();continue}}if(value==="+"){if(opts.noextglob!==!0&&peek()==="("&&peek(2)!=="?"){extglobOpen("plus",value);continue}if(prev&&prev.value==="("||opts.regex===!1){push({type:"plus",
value,output:PLUS_LITERAL});continue}if(prev&&(prev.type==="bracket"||prev.type==="paren"||prev.type==="brace")||state.parens>0){push({type:"plus",value});continue}push({type:"plus",value:PLUS_LITERAL});
continue}if(value==="@"){if(opts.noextglob!==!0&&peek()==="("&&peek(2)!=="?"){push({type:"at",extglob:!0,value,output:""});continue}push({type:"text",value});continue}if(value!=="*"){(value==="$"||value===
"^")&&(value=`\\${value}`);let match=REGEX_NON_SPECIAL_CHARS.exec(remaining());match&&(value+=match[0],state.index+=match[0].length),push({type:"text",value});continue}if(prev&&(prev.type==="globstar"||
prev.star===!0)){prev.type="star",prev.star=!0,prev.value+=value,prev.output=star,state.backtrack=!0,state.globstar=!0,consume(value);continue}let rest=remaining();if(opts.noextglob!==!0&&/^\([^?]/.test(
rest)){extglobOpen("star",value);continue}if(prev.type==="star"){if(opts.noglobstar===!0){consume(value);continue}let prior=prev.prev,before=prior.prev,isStart=prior.type==="slash"||prior.type==="bos",
afterStar=before&&(before.type==="star"||before.type==="globstar");if(opts.bash===!0&&(!isStart||rest[0]&&rest[0]!=="/")){push({type:"star",value,output:""});continue}let isBrace=state.braces>0&&(prior.
type==="comma"||prior.type==="brace"),isExtglob=extglobs.length&&(prior.type==="pipe"||prior.type==="paren");if(!isStart&&prior.type!=="paren"&&!isBrace&&!isExtglob){push({type:"star",value,output:""});
continue}for(;rest.slice(0,3)==="/**";){let after=input[state.index+4];if(after&&after!=="/")break;rest=rest.slice(3),consume("/**",3)}let isEnd=eos()||state.parens>0&&rest===")".repeat(state.parens)&&
!extglobs.some(extglob=>extglob.type==="negate");if(prior.type==="bos"&&eos()){prev.type="globstar",prev.value+=value,prev.output=globstar(opts),state.output=prev.output,state.globstar=!0,consume(value);
continue}if(prior.type==="slash"&&prior.prev.type!=="bos"&&!afterStar&&isEnd){state.output=state.output.slice(0,-(prior.output+prev.output).length),prior.output=`(?:${prior.output}`,prev.type="globsta\
r",prev.output=globstar(opts)+(opts.strictSlashes?")":"|$)"),prev.value+=value,state.globstar=!0,state.output+=prior.output+prev.output,consume(value);continue}if(prior.type==="slash"&&prior.prev.type!==
"bos"&&rest[0]==="/"){let end=rest[1]!==void 0?"|$":"";state.output=state.output.slice(0,-(prior.output+prev.output).length),prior.output=`(?:${prior.output}`,prev.type="globstar",prev.output=`${globstar(
opts)}${SLASH_LITERAL}|${SLASH_LITERAL}${end})`,prev.value+=value,state.output+=prior.output+prev.output,state.globstar=!0,consume(value+advance()),push({type:"slash",value:"/",output:""});continue}if(prior.
type==="bos"&&rest[0]==="/"){prev.type="globstar",prev.value+=value,prev.output=`(?:^|${SLASH_LITERAL}|${globstar(opts)}${SLASH_LITERAL})`,state.output=prev.output,state.globstar=!0,consume(value+advance()),
push({type:"slash",value:"/",output:""});continue}state.output=state.output.slice(0,-prev.output.length),prev.type="globstar",prev.output=globstar(opts),prev.value+=value,state.output+=prev.output,state.
globstar=!0,consume(value);continue}let token={type:"star",value,output:star};if(opts.bash===!0){token.output=".*?",(prev.type==="bos"||prev.type==="slash")&&(token.output=nodot+token.output),push(token);
continue}if(prev&&(prev.type==="bracket"||prev.type==="paren")&&opts.regex===!0){token.output=value,push(token);continue}(state.index===state.start||prev.type==="slash"||prev.type==="dot")&&(prev.type===
"dot"?(state.output+=NO_DOT_SLASH,prev.output+=NO_DOT_SLASH):opts.dot===!0?(state.output+=NO_DOTS_SLASH,prev.output+=NO_DOTS_SLASH):(state.output+=nodot,prev.output+=nodot),peek()!=="*"&&(state.output+=
ONE_CHAR,prev.output+=ONE_CHAR)),push(token)}for(;state.brackets>0;){if(opts.strictBrackets===!0)throw new SyntaxError(syntaxError("closing","]"));state.output=utils.escapeLast(state.output,"["),decrement(
"brackets")}for(;state.parens>0;){if(opts.strictBrackets===!0)throw new SyntaxError(syntaxError("closing",")"));state.output=utils.escapeLast(state.output,"("),decrement("parens")}for(;state.braces>0;){
if(opts.strictBrackets===!0)throw new SyntaxError(syntaxError("closing","}"));state.output=utils.escapeLast(state.output,"{"),decrement("braces")}if(opts.strictSlashes!==!0&&(prev.type==="star"||prev.
type==="bracket")&&push({type:"maybe_slash",value:"",output:`${SLASH_LITERAL}?`}),state.backtrack===!0){state.output="";for(let token of state.tokens)state.output+=token.output!=null?token.output:token.
value,token.suffix&&(state.output+=token.suffix)}return state};parse.fastpaths=(input,options)=>{let opts={...options},max=typeof opts.maxLength=="number"?Math.min(MAX_LENGTH,opts.maxLength):MAX_LENGTH,
len=input.length;if(len>max)throw new SyntaxError(`Input length: ${len}, exceeds maximum allowed length: ${max}`);input=REPLACEMENTS[input]||input;let{DOT_LITERAL,SLASH_LITERAL,ONE_CHAR,DOTS_SLASH,NO_DOT,
NO_DOTS,NO_DOTS_SLASH,STAR,START_ANCHOR}=constants4.globChars(opts.windows),nodot=opts.dot?NO_DOTS:NO_DOT,slashDot=opts.dot?NO_DOTS_SLASH:NO_DOT,capture=opts.capture?"":"?:",state={negated:!1,prefix:""},
star=opts.bash===!0?".*?":STAR;opts.capture&&(star=`(${star})`);let globstar=opts2=>opts2.noglobstar===!0?star:`(${capture}(?:(?!${START_ANCHOR}${opts2.dot?DOTS_SLASH:DOT_LITERAL}).)*?)`,create=str=>{
switch(str){case"*":return`${nodot}${ONE_CHAR}${star}`;case".*":return`${DOT_LITERAL}${ONE_CHAR}${star}`;case"*.*":return`${nodot}${star}${DOT_LITERAL}${ONE_CHAR}${star}`;case"*/*":return`${nodot}${star}${SLASH_LITERAL}${ONE_CHAR}${slashDot}${star}`;case"\
**":return nodot+globstar(opts);case"**/*":return`(?:${nodot}${globstar(opts)}${SLASH_LITERAL})?${slashDot}${ONE_CHAR}${star}`;case"**/*.*":return`(?:${nodot}${globstar(opts)}${SLASH_LITERAL})?${slashDot}${star}${DOT_LITERAL}${ONE_CHAR}${star}`;case"\
**/.*":return`(?:${nodot}${globstar(opts)}${SLASH_LITERAL})?${DOT_LITERAL}${ONE_CHAR}${star}`;default:{let match=/^(.*?)\.(\w+)$/.exec(str);if(!match)return;let source2=create(match[1]);return source2?
source2+DOT_LITERAL+match[2]:void 0}}},output=utils.removePrefix(input,state),source=create(output);return source&&opts.strictSlashes!==!0&&(source+=`${SLASH_LITERAL}?`),source};module2.exports=parse}});var require_picomatch=__commonJS({"node_modules/picomatch/lib/picomatch.js"(exports2,module2){"use strict";var scan=require_scan(),parse=require_parse(),utils=require_utils(),constants4=require_constants(),
isObject=val=>val&&typeof val=="object"&&!Array.isArray(val),picomatch2=(glob,options,returnState=!1)=>{if(Array.isArray(glob)){let fns=glob.map(input=>picomatch2(input,options,returnState));return str=>{
for(let isMatch of fns){let state2=isMatch(str);if(state2)return state2}return!1}}let isState=isObject(glob)&&glob.tokens&&glob.input;if(glob===""||typeof glob!="string"&&!isState)throw new TypeError(
"Expected pattern to be a non-empty string");let opts=options||{},posix=opts.windows,regex=isState?picomatch2.compileRe(glob,options):picomatch2.makeRe(glob,options,!1,!0),state=regex.state;delete regex.
state;let isIgnored=()=>!1;if(opts.ignore){let ignoreOpts={...options,ignore:null,onMatch:null,onResult:null};isIgnored=picomatch2(opts.ignore,ignoreOpts,returnState)}let matcher2=(input,returnObject=!1)=>{
let{isMatch,match,output}=picomatch2.test(input,regex,options,{glob,posix}),result2={glob,state,regex,posix,input,output,match,isMatch};return typeof opts.onResult=="function"&&opts.onResult(result2),
isMatch===!1?(result2.isMatch=!1,returnObject?result2:!1):isIgnored(input)?(typeof opts.onIgnore=="function"&&opts.onIgnore(result2),result2.isMatch=!1,returnObject?result2:!1):(typeof opts.onMatch=="\
function"&&opts.onMatch(result2),returnObject?result2:!0)};return returnState&&(matcher2.state=state),matcher2};picomatch2.test=(input,regex,options,{glob,posix}={})=>{if(typeof input!="string")throw new TypeError(
"Expected input to be a string");if(input==="")return{isMatch:!1,output:""};let opts=options||{},format=opts.format||(posix?utils.toPosixSlashes:null),match=input===glob,output=match&&format?format(input):
input;return match===!1&&(output=format?format(input):input,match=output===glob),(match===!1||opts.capture===!0)&&(opts.matchBase===!0||opts.basename===!0?match=picomatch2.matchBase(input,regex,options,
posix):match=regex.exec(output)),{isMatch:!!match,match,output}};picomatch2.matchBase=(input,glob,options,posix=options&&options.windows)=>(glob instanceof RegExp?glob:picomatch2.makeRe(glob,options)).
test(utils.basename(input,{windows:posix}));picomatch2.isMatch=(str,patterns,options)=>picomatch2(patterns,options)(str);picomatch2.parse=(pattern,options)=>Array.isArray(pattern)?pattern.map(p=>picomatch2.
parse(p,options)):parse(pattern,{...options,fastpaths:!1});picomatch2.scan=(input,options)=>scan(input,options);picomatch2.compileRe=(state,options,returnOutput=!1,returnState=!1)=>{if(returnOutput===
!0)return state.output;let opts=options||{},prepend=opts.contains?"":"^",append2=opts.contains?"":"$",source=`${prepend}(?:${state.output})${append2}`;state&&state.negated===!0&&(source=`^(?!${source}\
).*$`);let regex=picomatch2.toRegex(source,options);return returnState===!0&&(regex.state=state),regex};picomatch2.makeRe=(input,options={},returnOutput=!1,returnState=!1)=>{if(!input||typeof input!="\
string")throw new TypeError("Expected a non-empty string");let parsed={negated:!1,fastpaths:!0};return options.fastpaths!==!1&&(input[0]==="."||input[0]==="*")&&(parsed.output=parse.fastpaths(input,options)),
parsed.output||(parsed=parse(input,options)),picomatch2.compileRe(parsed,options,returnOutput,returnState)};picomatch2.toRegex=(source,options)=>{try{let opts=options||{};return new RegExp(source,opts.
flags||(opts.nocase?"i":""))}catch(err){if(options&&options.debug===!0)throw err;return/$^/}};picomatch2.constants=constants4;module2.exports=picomatch2}});var require_posix=__commonJS({"node_modules/picomatch/posix.js"(exports2,module2){"use strict";module2.exports=require_picomatch()}});var import_node_os4=require("node:os");var version="0.1.0";function describeFault(error){let cause=error instanceof Error?process.env.TILECHECK_DEBUG?error.stack:error.message:error;return`internal error: ${String(cause)}. This is a fault in tilecheck: please\
 report it, with this input.`}function causeOf(error){let message=error instanceof Error?error.message:String(error);return/^E[A-Z]+: ([^,]+)/.exec(message)?.[1]??message}var import_node_fs=require("node:fs"),import_node_path=require("node:path"),VARIABLES={z3:"TILECHECK_Z3",cbmc:"TILECHECK_CBMC",daikonJar:"DAIKON_JAR",preprocessor:"TILECHECK_CC"},SWITCHED_OFF=new Set(
["","none","embedded"]);function locateTools(environment=process.env){let locate=(variable,names2)=>{let chosen=environment[variable];if(chosen!==void 0)return SWITCHED_OFF.has(chosen)?void 0:findProgram(
chosen,environment);for(let name of names2){let found=findProgram(name,environment);if(found)return found}},jar=environment[VARIABLES.daikonJar],javaHome=environment.JAVA_HOME;return{z3:locate(VARIABLES.
z3,["z3"]),cbmc:locate(VARIABLES.cbmc,["cbmc"]),daikonJar:jar&&isFile(jar,import_node_fs.constants.R_OK)?(0,import_node_path.resolve)(jar):void 0,java:findProgram("java",environment)??(javaHome&&findProgram(
(0,import_node_path.join)(javaHome,"bin","java"),environment)),preprocessor:locate(VARIABLES.preprocessor,["cc","gcc","clang","cpp"])}}function misconfiguredTools(tools,environment=process.env){let messages=Object.
keys(VARIABLES).flatMap(tool=>{let chosen=environment[VARIABLES[tool]];if(chosen===void 0||SWITCHED_OFF.has(chosen)||tools[tool])return[];let instead=tool==="z3"?"the embedded Z3 is used":"that tool i\
s not used";return[`${VARIABLES[tool]} names ${chosen}, which was not found, so ${instead}. Correct or unset the variable.`]});return tools.daikonJar&&!tools.java&&messages.push("DAIKON_JAR is set but\
 java was not found. Put a JRE on PATH."),messages}function findProgram(name,environment=process.env){let folders=(environment.PATH??"").split(import_node_path.delimiter).filter(folder=>(0,import_node_path.isAbsolute)(
folder));return(name.includes("/")?[(0,import_node_path.resolve)(name)]:folders.map(folder=>(0,import_node_path.join)(folder,name))).find(path=>isFile(path,import_node_fs.constants.X_OK))}function isFile(path,access){
try{return(0,import_node_fs.statSync)(path,{throwIfNoEntry:!1})?.isFile()?((0,import_node_fs.accessSync)(path,access),!0):!1}catch{return!1}}var import_node_child_process=require("node:child_process"),PROBE_SECONDS=5;function probe(program,args,input=""){let child=(0,import_node_child_process.spawn)(program,args,{detached:!0}),output="";return new Promise(
resolve8=>{let timer=setTimeout(()=>{resolve8({kind:"broken",cause:`it gave no answer within ${PROBE_SECONDS} s`});for(let stream of[child.stdout,child.stderr])stream.destroy();try{child.pid!==void 0&&
process.kill(-child.pid,"SIGKILL")}catch{}},PROBE_SECONDS*1e3);for(let stream of[child.stdout,child.stderr])stream.on("data",chunk=>output+=chunk.toString());child.stdin.on("error",()=>{}).end(input),
child.on("error",error=>resolve8({kind:"broken",cause:error.message})),child.on("close",(code2,signal)=>{clearTimeout(timer);let cause=`it ended with ${signal??`exit code ${code2}`}`;resolve8(code2===
0?{kind:"answered",output}:{kind:"broken",cause})})})}async function probeZ3(z3){let result2=await probe(z3,["-in"],`(get-info :version)
(assert false)
(check-sat)
(exit)
`);return result2.kind==="broken"?result2:/^unsat$/m.test(result2.output)?{kind:"answered",output:/"(.*)"/.exec(result2.output)?.[1]??""}:{kind:"broken",cause:"it answered a trivial query wrongly"}}function shareOf(items,shard){return shard?items.filter((_,position)=>position%shard.count===shard.index-1):items}var import_node_fs3=require("node:fs"),import_node_path3=require("node:path");var import_node_fs2=require("node:fs"),import_node_path2=require("node:path");function canonical(path){try{return import_node_fs2.realpathSync.native(path)}catch{return(0,import_node_path2.resolve)(path)}}
function contains(folder,path){return path===folder||path.startsWith(folder.endsWith(import_node_path2.sep)?folder:folder+import_node_path2.sep)}function foldersAbove(path){let parent=(0,import_node_path2.dirname)(
path);return parent===path?[]:[parent,...foldersAbove(parent)]}function compareText(a,b){return a<b?-1:a>b?1:0}function byPlace(a,b){return compareText(a.file,b.file)||(a.line??0)-(b.line??0)}function isReadableFile(path){
try{return(0,import_node_fs2.accessSync)(path,import_node_fs2.constants.R_OK),(0,import_node_fs2.statSync)(path).isFile()}catch{return!1}}var isCFile=path=>path.endsWith(".c"),isHeader=path=>path.endsWith(
".h");var INCLUDE_OPTIONS=["-iquote","-I","--include-directory","-isystem","-idirafter"],FORCED_OPTIONS=["-imacros","-include","--include","--preinclude"],MACRO_OPTIONS=["-D","--define-macro","-U","--undefi\
ne-macro"],IGNORED_OPTIONS=["-o","-MF","-MT","-MQ","-Xlinker","-Xassembler","-include-pch","-isystem-after"],OPTIONS=[...INCLUDE_OPTIONS,...FORCED_OPTIONS,...MACRO_OPTIONS,...IGNORED_OPTIONS].sort((a,b)=>b.
length-a.length),RESPONSE_FILE_DEPTH=4;function compileCommandsFile(path){return canonical((0,import_node_fs3.statSync)(path,{throwIfNoEntry:!1})?.isDirectory()?(0,import_node_path3.join)(path,"compil\
e_commands.json"):path)}function readCompileCommands(file,home=(0,import_node_path3.dirname)(file)){let entries;try{entries=JSON.parse((0,import_node_fs3.readFileSync)(file,"utf8").replace(/^\uFEFF/,""))}catch(error){
return`cannot read the compile commands: ${error instanceof SyntaxError?"it is not valid JSON":causeOf(error)}. Have the build generate the file before tilecheck runs.`}if(!Array.isArray(entries)||!entries.
every(isEntry))return'the compile commands must be a list of entries, each with "file" and either "arguments" or "command".';let commands=new Map;for(let entry of entries){let directory=(0,import_node_path3.resolve)(
home,entry.directory??"."),flags=flagsOf(entry.arguments??splitCommand(entry.command??""),directory),source=canonical((0,import_node_path3.resolve)(directory,entry.file)),others=(commands.get(source)??
[]).filter(other=>JSON.stringify(other)!==JSON.stringify(flags));commands.set(source,[...others,flags])}return commands}function isEntry(value){let{directory,file,command:command2,arguments:words}=value??
{};return(Array.isArray(words)?words.every(word=>typeof word=="string"):words===void 0&&typeof command2=="string")&&typeof file=="string"&&(directory===void 0||typeof directory=="string")}function flagsOf(command2,directory){
let options=readOptions(expand(command2.slice(1),directory,RESPONSE_FILE_DEPTH)),valuesOf=names2=>names2.flatMap(name=>options.filter(option=>option.name===name).map(({value})=>value)),macros=new Map;
for(let{name,value}of options.filter(option=>MACRO_OPTIONS.includes(option.name)))macros.set(value.replace(/[=(].*/s,""),name==="-D"||name==="--define-macro"?value:void 0);let includeDirs=valuesOf(INCLUDE_OPTIONS).
map(folder=>(0,import_node_path3.resolve)(directory,folder)),locate=name=>[directory,...includeDirs].map(folder=>(0,import_node_path3.resolve)(folder,name)).find(isReadableFile)??name;return{includeDirs,
defines:[...macros.values()].filter(definition=>definition!==void 0),undefines:[...macros.keys()].filter(name=>macros.get(name)===void 0),forcedIncludes:valuesOf(FORCED_OPTIONS).map(locate)}}function expand(words,directory,depth){
return words.flatMap(word=>{if(word==="-Xclang"||word==="-Xpreprocessor")return[];if(word.startsWith("-Wp,"))return word.split(",").slice(1);let file=(0,import_node_path3.resolve)(directory,word.slice(
1));return!word.startsWith("@")||depth===0||!isReadableFile(file)?[word]:expand(splitCommand((0,import_node_fs3.readFileSync)(file,"utf8")),directory,depth-1)})}function readOptions(words){let options=[];
for(let i=0;i<words.length;i++){let word=words[i]??"",name=OPTIONS.find(option=>word.startsWith(option));if(!name)continue;let value=word===name?words[++i]:word.slice(name.length).replace(/^=/,"");value&&
value!=="-"&&options.push({name,value})}return options}function splitCommand(command2){return(command2.match(/(?:"(?:[^"\\]|\\.)*"|'[^']*'|\\.|[^\s\\])+/gs)??[]).map(word=>word.replace(/"((?:[^"\\]|\\.)*)"|'([^']*)'|\\(.)/gs,
(_,doubled,single,escaped)=>doubled?.replace(/\\(["\\$`])/g,"$1")??single??escaped??""))}var import_node_fs5=require("node:fs"),import_node_path5=require("node:path");var import_node_fs4=require("node:fs"),import_node_path4=require("node:path");function walk(folder,listing={files:[],links:[],unreadable:[]}){try{for(let entry of(0,import_node_fs4.readdirSync)(folder,{withFileTypes:!0}).sort((a,b)=>compareText(a.name,b.name))){let path=(0,import_node_path4.join)(
folder,entry.name);entry.name!==".git"&&(entry.isDirectory()?walk(path,listing):entry.isFile()?listing.files.push(path):entry.isSymbolicLink()&&listing.links.push(path))}}catch(error){listing.unreadable.
push({folder,error})}return listing}function listInputs(paths,scope){let files=[],links=[],errors=[],warnings=[],isC=file=>(isCFile(file)||isHeader(file))&&scope.selects(file);for(let path of paths){let kind=kindOf(path);if(kind==="file")
files.push((0,import_node_path5.join)(canonical((0,import_node_path5.dirname)(path)),(0,import_node_path5.basename)(path)));else if(kind!=="folder")errors.push({file:path,message:`cannot be read: ${kind.
cause}. Check the path.`});else{let listing=walk(canonical(path));files.push(...listing.files.filter(isC)),links.push(...listing.links.filter(link=>scope.selects(link)));for(let{folder,error}of listing.
unreadable.filter(({folder:folder2})=>scope.selects(folder2)))errors.push({file:folder,message:`cannot be listed: ${causeOf(error)}. Make it readable, or --exclude it.`})}}for(let link of links){let kind=kindOf(
link);kind==="file"&&isC(link)?files.push(link):kind==="folder"&&!scope.owns(canonical(link))?warnings.push({file:link,message:"is a link to a folder elsewhere, and was not followed. Name it to check \
it."}):typeof kind=="object"&&isC(link)&&warnings.push({file:link,message:`is a link that leads to no file (${kind.cause}), and was passed over.`})}let distinct2=new Map;for(let file of files)scope.selects(
file)&&!distinct2.has(canonical(file))&&distinct2.set(canonical(file),file);return distinct2.size===0&&errors.length===0&&warnings.push({file:"",message:`no C file was found in ${paths.join(", ")}. Ch\
eck the paths and the globs.`}),{files:[...distinct2.values()],errors,warnings}}function kindOf(path){try{let stats=(0,import_node_fs5.statSync)(path);return stats.isFile()?"file":stats.isDirectory()?
"folder":{cause:"it is neither a file nor a folder"}}catch(error){return{cause:causeOf(error)}}}var import_node_fs6=require("node:fs"),import_node_os=require("node:os"),import_node_path6=require("node:path");var import_node_child_process2=require("node:child_process"),import_node_url=require("node:url"),STACK_KILOBYTES=7e3,WASM_TIERING_BUDGET=5e8;function startWorker(temporaryFolder){let script=(0,import_node_url.fileURLToPath)(
new URL("./worker-loader.js",bundleUrl)),env={...process.env,NODE_EXTRA_CA_CERTS:void 0,TMPDIR:temporaryFolder??process.env.TMPDIR},flags=[`--stack-size=${STACK_KILOBYTES}`,`--wasm-tiering-budget=${WASM_TIERING_BUDGET}`],
child=(0,import_node_child_process2.spawn)(process.execPath,[...flags,script],{detached:!0,stdio:["ignore","ignore","pipe","ipc"],env}),lastWords="",death,deliver,groupIsGone=!1,kill=()=>{if(!(groupIsGone||
child.pid===void 0)){groupIsGone=!0;try{process.kill(-child.pid,"SIGKILL")}catch{}}},receive=reply=>{reply.kind!=="done"&&(death??=reply,kill()),deliver?.(reply),deliver=void 0};return child.stderr?.on(
"data",chunk=>lastWords=(lastWords+chunk.toString()).slice(-8192)),child.on("message",receive),child.on("error",error=>receive({kind:"failed",message:`a worker could not be reached: ${error.message}`})),
child.on("exit",(code2,signal)=>receive({kind:"failed",message:describeDeath(signal??`exit code ${code2}`,lastWords)})),{kill,isAlive:()=>death===void 0,async ask(request,milliseconds){if(death)return death;
let timer=setTimeout(()=>receive({kind:"killed"}),milliseconds),reply=new Promise(resolve8=>deliver=resolve8);return child.send(request),reply.finally(()=>clearTimeout(timer))}}}function describeDeath(how,lastWords){
return how==="SIGKILL"||/out of memory/i.test(lastWords)?`its worker was stopped (${how}), most likely for want of memory. Lower --jobs, or allow more memory.`:`its worker crashed (${(process.env.TILECHECK_DEBUG?
lastWords:/^\w*Error\b.*/m.exec(lastWords)?.[0])??how}). Check the tools with \`tilecheck doctor\`; if they work, please report this.`}function openPool(jobs){let folder=makeTemporaryFolder(),workers=new Set,start=()=>{let worker=startWorker(folder);return workers.add(worker),worker},idle=[start()],waiting=[],freeSlots=jobs,cleanUp=()=>{
for(let worker of workers)worker.kill();folder&&(0,import_node_fs6.rmSync)(folder,{recursive:!0,force:!0,maxRetries:3})};process.once("exit",cleanUp);async function attempt(request,{seconds:seconds2,totalSeconds}){
let started=process.uptime(),left=totalSeconds-started;if(left<=0)return{kind:"not reached",seconds:0};for(;idle.at(-1)?.isAlive()===!1;)idle.pop();let worker=idle.pop()??start(),reply=await worker.ask(
request,Math.min(seconds2,left)*1e3);reply.kind==="done"?idle.push(worker):workers.delete(worker);let taken=Math.round((process.uptime()-started)*1e3)/1e3;return{...reply.kind==="killed"&&left<seconds2?
{kind:"not reached"}:reply,seconds:taken}}return{async run(request,deadline){freeSlots>0?freeSlots--:await new Promise(resolve8=>waiting.push(resolve8));let reply=await attempt(request,deadline),next=waiting.
shift();return next?next():freeSlots++,reply},close(){process.off("exit",cleanUp),cleanUp()}}}function makeTemporaryFolder(){try{return(0,import_node_fs6.mkdtempSync)((0,import_node_path6.join)((0,import_node_os.tmpdir)(),
"tilecheck-"))}catch{return}}var import_node_fs7=require("node:fs"),import_node_path7=require("node:path"),import_posix=__toESM(require_posix(),1);function createScope(options){let{workspace,paths,onlyPaths,includeDirs,include,exclude}=options,cwd=process.cwd(),folders=[...paths,...paths.map(canonical)].map(folderOf),repositories=paths.flatMap(path=>repositoryOf(
canonical(folderOf(path)))??[]),roots=[...new Set([workspace,...folders,...repositories,...includeDirs].map(canonical))],shownRelative=[workspace,...paths.filter(path=>!(0,import_node_path7.isAbsolute)(
path)).map(folderOf).map(canonical).map(folder=>repositoryOf(folder)??folder)].map(canonical),limits=paths.map(canonical),isWithinLimits=path=>!onlyPaths||limits.some(limit=>contains(limit,path)),isIncluded=matcher(
include),isExcluded=matcher(exclude);return{roots,selects:path=>isWithinLimits(path)&&(include.length===0||isIncluded(path))&&!isExcluded(path),owns:path=>roots.some(root=>contains(root,path)),show:path=>shownRelative.
some(root=>contains(root,path))?(0,import_node_path7.relative)(cwd,path)||".":path}}function repositoryOf(folder){return[folder,...foldersAbove(folder)].find(above=>(0,import_node_fs7.existsSync)((0,import_node_path7.join)(
above,".git")))}function folderOf(path){try{return(0,import_node_fs7.statSync)(path).isDirectory()?path:(0,import_node_path7.dirname)(path)}catch{return path}}function matcher(patterns){let cwd=process.
cwd(),tests=patterns.map(written=>{let pattern=written.replace(/(.)\/+$/,"$1"),anchored=pattern.includes("*")&&!pattern.includes("/")?`**/${pattern}`:pattern,matches=(0,import_posix.default)([anchored,
`${anchored}/**`],{dot:!0,nonegate:!0}),literal=canonical(pattern),nameOf=path=>contains(cwd,path)?(0,import_node_path7.relative)(cwd,path):path.slice(1);return path=>contains(literal,path)||matches((0,import_node_path7.isAbsolute)(
pattern)?path:nameOf(path))});return path=>tests.some(test=>test(path))}async function withProgress(session,stage,items,work){let done=0;return items.length>0&&session.onProgress({stage,done,total:items.length}),Promise.all(items.map(async item=>{let result2=await work(item);
return session.onProgress({stage,done:++done,total:items.length}),result2}))}function mapFiles(value,rename){if(Array.isArray(value))return value.map(item=>mapFiles(item,rename));if(typeof value!="obj\
ect"||value===null)return value;let fields=Object.entries(value).map(([key,field])=>[key,key==="file"&&typeof field=="string"?field&&rename(field):mapFiles(field,rename)]);return Object.fromEntries(fields)}var import_node_path8=require("node:path");var NO_FLAGS={includeDirs:[],defines:[],undefines:[],forcedIncludes:[]};function sourcesFrom(given,commands=new Map){let nearest=new Map;for(let[file,[flags=NO_FLAGS]]of commands){let borrowed={...NO_FLAGS,
includeDirs:flags.includeDirs};nearest.set((0,import_node_path8.dirname)(file),borrowed);for(let folder of foldersAbove(file))nearest.has(folder)||nearest.set(folder,borrowed)}let macroName=definition=>definition.
replace(/[=(].*/s,""),overridden=new Set(given.defines.map(macroName)),isKept=definition=>!overridden.has(macroName(definition));return file=>(commands.size>0&&commands.get(canonical(file))||[nearest.
get(foldersAbove(file).find(folder=>nearest.has(folder))??"")??NO_FLAGS]).map(flags=>({file,includeDirs:[...given.includeDirs,...flags.includeDirs],defines:[...flags.defines.filter(isKept),...given.defines],
undefines:flags.undefines.filter(isKept),forcedIncludes:flags.forcedIncludes}))}var import_node_path9=require("node:path");function wordSet(words){return new Set(words.trim().split(/\s+/))}var TYPE_KEYWORDS=wordSet(`
  void char short int long float double signed unsigned _Bool __int128 __int128_t __uint128_t __CPROVER_bool
  __CPROVER_size_t __CPROVER_ssize_t __auto_type _Complex _Imaginary __builtin_va_list __float80 __float128 __fp16 __bf16
  _Float16 _Float32 _Float32x _Float64 _Float64x _Float128 _Decimal32 _Decimal64 _Decimal128`),QUALIFIER_KEYWORDS=wordSet("const volatile restrict _Atomic"),TAG_KEYWORDS=wordSet("struct union enum");var ASSERTING=wordSet("assert __CPROVER_assert __VERIFIER_assert"),FAILING=wordSet("reach_error __VERIFIER_error __assert_fail __assert_rtn __assert_func"),ASSUMING=wordSet("__CPROVER_assume __VERIFIE\
R_assume"),STOPPING=wordSet("abort exit _exit _Exit quick_exit __builtin_abort __builtin_exit __builtin_trap");function mayHoldTarget(sourceText,assertNames){let text=sourceText.replace(/\0|\\\r?\n/g,"");return/assert|ensures|reach_error|__VERIFIER_error|__CPROVER_|forall|\/[*/]@[\s@]*\w/i.test(text)||assertNames.
some(name=>text.includes(name))}var import_node_fs8=require("node:fs"),LARGEST_BYTES=128*1024*1024,SPLICE=/(?<!\uFFFD)\\[ \t]*\n/g;function readText(path){try{let stats=(0,import_node_fs8.statSync)(path);return!stats.isFile()||stats.
size>LARGEST_BYTES?void 0:decode((0,import_node_fs8.readFileSync)(path)).replace(/\r\n?/g,`
`).replace(SPLICE,"")}catch{return}}function decode(bytes){let mark=bytes.length>=2&&bytes.length%2===0?bytes.readUInt16BE(0):0;return(mark===65534||mark===65279?(mark===65279?bytes.swap16():bytes).toString(
"utf16le"):bytes.toString()).replace(/^\uFEFF/,"")}var GAP=String.raw`(?:[ \t\f\v]|/\*[^*]*\*+(?:[^/*][^*]*\*+)*/)*`,DIRECTIVE=new RegExp(String.raw`(?:#|%:)${GAP}(include_next|include|import|embed|define)\b${GAP}(.*)`,
"g");function scanDirectives(text){let included=[],computed=[],definitions=[];for(let[,keyword,operand=""]of text.matchAll(DIRECTIVE)){let name=/^(?:"([^"]+)"|<([^>]+)>)/.exec(operand);keyword==="defi\
ne"?definitions.push(operand):name?included.push({name:name[1]??name[2]??"",isLocal:!name[2]&&keyword!=="include_next"}):/^(?:[A-Z_]|\w+\s*(?:$|[(/]))/.test(operand)&&computed.push(operand)}let probed=[
...text.matchAll(/__has_include(?:_next)?\s*\(\s*["<]([^">\n]+)/g)].map(([,name=""])=>name);return{included,probed,computed,definitions}}function codeOf(text){return text.replace(/\/\*[^]*?\*\/|\/\/.*/g,
" ").replace(/^[ \t]*#.*/gm,"")}function isSuspect(source,{assertNames,functionNames}){let text=readText(source.file);if(text===void 0||text.includes("\0"))return!0;if(isHeader(source.file)&&!definesFunction(text))return!1;let words=new Set(
text.match(/\w+/g));return functionNames.length>0?functionNames.some(name=>words.has(name)):mayAssert(withoutRemarks(text),assertNames)?!0:[...lendingNames(headerTexts(source,text),assertNames)].some(
name=>words.has(name))}function mayAssert(text,assertNames){return mayHoldTarget(text.replace(/#[ \t]*include[ \t]*["<][^">\n]*/g,""),assertNames)}function withoutRemarks(text){return text.replace(/("(?:[^"\\\n]|\\.)*"|'(?:[^'\\\n]|\\.)*'|\/\*@[^]*?\*\/|\/\/@.*)|\/\*[^]*?\*\/|\/\/.*/g,
"$1 ").replace(/\b_?static_assert\b/gi,"")}function definesFunction(text){return/\)[^;{}=]*\{/.test(codeOf(text))}function lendingNames(headers,assertNames){let macros=headers.flatMap(text=>scanDirectives(
text).definitions).map(text=>({name:/^\w*/.exec(text)?.[0]??"",text,words:text.match(/\w+/g)??[]})),asserting=macros.filter(({text})=>mayAssert(text,assertNames)),names2=new Set(asserting.map(({name})=>name));
for(let known=0;known<names2.size;){known=names2.size;for(let{name,words}of macros)words.some(word=>names2.has(word))&&names2.add(name)}for(let text of headers.map(header=>header.replace(/^[ \t]*#.*/gm,
""))){let called=[...codeOf(text).matchAll(/\b(\w+)\s*\(/g)].map(([,name=""])=>name);if(mayAssert(withoutRemarks(text),assertNames)||called.some(name=>names2.has(name)))for(let name of called)KEYWORDS.
test(name)||names2.add(name)}return names2}var KEYWORDS=/^(if|for|while|switch|return|sizeof|void|char|int|__attribute__)$/;function headerTexts(source,ownText){let texts=new Map([[canonical(source.file),
ownText]]),add=path=>{path&&!texts.has(canonical(path))&&texts.set(canonical(path),readText(path)??"")};source.forcedIncludes.forEach(add);for(let[file,text]of texts)for(let{name}of scanDirectives(text).
included)add([(0,import_node_path9.dirname)(file),...source.includeDirs].map(folder=>(0,import_node_path9.resolve)(folder,name)).find(isReadableFile));return[...texts.values()].slice(1)}var READING_SECONDS=60,READING_GRACE_SECONDS=5;async function surveyFiles(session,files,sourcesOf){let units=await surveySources(session,files.filter(file=>!isHeader(file)).flatMap(sourcesOf)),included=includedBy(
units),suspects=files.filter(file=>isHeader(file)&&!included.has(canonical(file))).flatMap(sourcesOf).filter(source=>isSuspect(source,session.settings));return[...units,...await surveySources(session,
suspects)]}function surveySources(session,sources){let{pool,settings,scope,totalSeconds}=session,deadline={seconds:READING_SECONDS,totalSeconds:totalSeconds+READING_GRACE_SECONDS};return withProgress(
session,"reading",sources,async original=>{let shown=scope.show(original.file),source={...original,file:/^[-@]/.test(shown)?`./${shown}`:shown},reply=await pool.run({kind:"survey",source,settings},deadline),
survey=reply.kind==="done"?reply.value:unreadable(source.file,reply),includedFiles=survey.includedFiles.map(canonical),outsideFile=[canonical(source.file),...includedFiles].find(file=>!scope.owns(file));
return{...mapFiles({...survey,file:source.file},canonical),includedFiles,source,outsideFile,wasCutShort:reply.kind!=="done"&&reply.kind!=="too deep"}})}function unreadable(file,reply){let causes={"too\
 deep":"it is nested too deeply. Split its deepest expression or block.",killed:`it took over ${READING_SECONDS} s. Look for a macro or an #include that does not end.`,"not reached":"the total timeout\
 came first. Raise --total-timeout, or use --shard."},message=`could not be read: ${reply.kind==="failed"?reply.message:causes[reply.kind]}`;return{targets:[],definitions:[],includedFiles:[],errors:[{
file,message}],warnings:[]}}function includedBy(units){let readable=units.filter(unit=>unit.errors.length===0);return new Set(readable.flatMap(unit=>unit.includedFiles.filter(file=>file!==unit.file)))}
function collectTargets(units){let targets=new Map;for(let{source,outsideFile,targets:found}of units)for(let variant of found){let{file,name,line,skipReason,fingerprint}=variant,target=targets.get(keyOf(
variant))??{file,name,line,skipReason,variants:[]};target.variants.some(other=>other.fingerprint===fingerprint)||target.variants.push({...variant,source,outsideFile}),targets.set(keyOf(variant),target)}
return[...targets.values()].sort((a,b)=>byPlace(a,b)||compareText(a.name,b.name))}function keyOf({file,name}){return`${file}\0${name}`}function findingsOf(session,units,heldTarget=()=>!1){let included=includedBy(
units),errors=[],warnings=[];for(let unit of units){warnings.push(...unit.warnings.filter(({file})=>!file||session.scope.owns(file)));let[first]=unit.errors;if(!(!first||included.has(unit.file)&&!heldTarget(
unit)))if(unit.targets.length>0||heldTarget(unit)||isSuspect(unit.source,session.settings))errors.push(...unit.errors);else{let message=`${first.message} (${session.scope.show(unit.file)} was passed o\
ver: it holds no target)`;warnings.push({...first,message})}}return{errors,warnings}}var GRACE_SECONDS=1.5,SEVERITY={proved:0,unknown:1,violated:2};function verifyTargets(session,targets){let{pool,settings,totalSeconds}=session,deadline={seconds:settings.timeoutSeconds+GRACE_SECONDS,totalSeconds};
return withProgress(session,"verifying",targets,async({file,name,line,variants})=>{let replies=await Promise.all(variants.map(({source,symbol})=>pool.run({kind:"verify",source,symbol,settings},deadline))),
worst=replies.map(reply=>({reply,outcome:outcomeOf(reply,settings.timeoutSeconds)})).reduce((a,b)=>SEVERITY[b.outcome.verdict]>SEVERITY[a.outcome.verdict]?b:a),seconds2=Math.round(replies.reduce((sum,reply)=>sum+
reply.seconds,0)*1e3)/1e3;return{result:{file,name,line,...mapFiles(worst.outcome,canonical),seconds:seconds2},notReached:worst.reply.kind==="not reached",errors:replies.flatMap(reply=>reply.kind==="f\
ailed"?[{file,line,message:`${name} could not be verified: ${reply.message}`}]:[]),outsideFile:variants.find(variant=>variant.outsideFile)?.outsideFile,ir:worst.reply.kind==="done"?worst.reply.value.ir:
void 0}})}function outcomeOf(reply,timeoutSeconds){switch(reply.kind){case"done":return reply.value.outcome;case"failed":return unknown("no-proof",`it could not be verified: ${reply.message}`);case"to\
o deep":return unknown("unsupported","its expressions or blocks are nested too deeply","split the function");case"killed":return unknown("timeout",`no verdict within ${timeoutSeconds} s`,"raise --time\
out, or split the function");case"not reached":return unknown("timeout","not reached within the total timeout","raise --total-timeout, or use --shard")}}function unknown(reason,message,hint){return{verdict:"\
unknown",reason,explanation:{message,hint},assumptions:[],tiles:[]}}var QUANTIFIER=/(__CPROVER_|\\)(forall|exists)\b/;function emptyRun(command2){return{command:command2,functions:[],skipped:[],removed:[],errors:[],warnings:[]}}function failedRun(command2,error,shard){
return{...emptyRun(command2),shard,errors:[error]}}function selectTargets({scope},found,isOwn){let selected=found.filter(({file})=>scope.selects(file)),warnings=selected.filter(target=>!isOwn(target)).
map(({file})=>({file,message:"holds a target, but is outside the workspace. Name it to `tilecheck verify` to check it."}));return{targets:selected.filter(isOwn),errors:[],warnings}}function checkedFunction({
result:result2,notReached,outsideFile}){return{...result2,notReached:notReached||void 0,outsideFile}}function skippedFunction({file,name,line,skipReason=""}){return{file,name,line,reason:skipReason}}function unmatchedFunction(name){
return{file:"",message:`--function ${name}: no function of that name is defined. Check the name, and any -D.`}}function noTargetWarnings({scope,settings},units){let saysMore=({targets,errors,warnings})=>targets.
length+errors.length+warnings.length>0;if(settings.functionNames.length>0||units.some(saysMore))return[];let annotated=units.find(({file})=>scope.owns(file)&&QUANTIFIER.test(readText(file)??""));return annotated?
[{file:annotated.file,message:"no target was found, though this file has a quantifier. A target has one in an assertion or an `ensures`; if this one is under an #if, a -D may be missing."}]:[]}async function hungSolverErrors({
settings},attempts){let{z3}=settings.tools;if(!z3||!attempts.some(({result:result2})=>result2.reason==="timeout"))return[];let probe2=await probeZ3(z3);return probe2.kind==="answered"?[]:[{file:"",message:`\
Z3 (${z3}) does not work: ${probe2.cause}. Repair it, or set TILECHECK_Z3=embedded.`}]}function assemble({scope},run,findings){let errors=findings.flatMap(found=>found.errors??[]),warnings=[...findings,
...run.functions].flatMap(found=>found.warnings??[]);return mapFiles({...run,errors:distinct(errors),warnings:distinct(warnings)},scope.show)}function distinct(diagnostics){return[...new Map(diagnostics.
map(d=>[JSON.stringify([d.file,d.line,d.column,d.message]),d])).values()].sort((a,b)=>byPlace(a,b)||compareText(a.message,b.message))}var import_node_fs9=require("node:fs"),import_node_path10=require("node:path");function createBaseTree(snapshot,{graph,files,baseSources},folder){let{root}=snapshot,top=(0,import_node_path10.join)(canonical(folder),"base"),bases=new Map(snapshot.changes.map(({path,base})=>[path,
base])),toTree=path=>contains(root,path)?(0,import_node_path10.join)(top,(0,import_node_path10.relative)(root,path)):path,toWorkingTree=path=>contains(top,path)?(0,import_node_path10.join)(root,(0,import_node_path10.relative)(
top,path)):path,intoTree=path=>toTree(contains(root,(0,import_node_path10.resolve)(path))?(0,import_node_path10.resolve)(path):canonical(path)),links=new Map;for(let link of graph.links){let base=bases.
get(link);(!base||base.kind==="absent"&&base.untracked)&&links.set(link,(0,import_node_fs9.readlinkSync)(link))}for(let[path,base]of bases)base.kind==="link"&&links.set(path,base.to);let isBlocked=path=>path!==
root&&(links.has(path)||bases.get(path)?.kind==="file"||isBlocked((0,import_node_path10.dirname)(path))),makeFolder=path=>!contains(root,path)||isBlocked(path)?!1:((0,import_node_fs9.mkdirSync)(toTree(
path),{recursive:!0}),!0);for(let[link,to]of links)makeFolder((0,import_node_path10.dirname)(link))&&(0,import_node_fs9.symlinkSync)(toTree((0,import_node_path10.resolve)((0,import_node_path10.dirname)(
link),to)),toTree(link));let ambiguous,isGenerated=path=>{let reachable=()=>[...graph.includedBy(files)];return ambiguous??=new Set([...reachable().flatMap(file=>bases.get(file)?.kind==="absent"?[]:(0,import_node_path10.basename)(
file)),...reachable().flatMap(file=>graph.directivesOf(file).probed.map(name=>(0,import_node_path10.basename)(name)))]),!ambiguous.has((0,import_node_path10.basename)(path))},copied=new Set(links.keys()),
copy=path=>{if(copied.has(path))return;copied.add(path);let base=bases.get(path);if(base?.kind==="absent"&&!(base.untracked&&isGenerated(path)))return;let from=base?.kind==="file"?(0,import_node_path10.join)(
snapshot.folder,base.blob):path;isReadableFile(from)&&makeFolder((0,import_node_path10.dirname)(path))&&(0,import_node_fs9.copyFileSync)(from,toTree(path))},formerFolders=snapshot.changes.filter(({path,
base})=>base.kind==="file"&&isHeader(path)&&!isReadableFile(path)).flatMap(({path})=>foldersAbove(path).filter(above=>contains(root,above))).sort((a,b)=>b.length-a.length);return{formerFolders:[...new Set(
formerFolders)].map(toTree),toWorkingTree,prepare(wanted){let present=wanted.filter(file=>bases.get(file)?.kind!=="absent");graph.includedBy(present).forEach(copy);let includeDirs=new Set(present.flatMap(
baseSources).flatMap(source=>source.includeDirs));for(let includeDir of includeDirs)makeFolder(canonical(includeDir));return present.map(toTree).filter(isReadableFile)},sourcesOf:file=>baseSources(toWorkingTree(
file)).map(source=>({...source,file,includeDirs:source.includeDirs.map(intoTree),forcedIncludes:source.forcedIncludes.map(name=>name.startsWith("/")?intoTree(name):name),defines:source.defines.map(definition=>definition.
replace(`"${root}/`,()=>`"${top}/`))})),isTainted:path=>bases.has(path)||bases.get(toWorkingTree(path))?.kind==="unavailable"}}var import_node_fs10=require("node:fs"),import_node_path12=require("node:path");var DELICATE=/[Tt]ilecheck|\/\/@|R"|\0|[\x80-\xff]\\|\\[ \t]+\r?\n|\r(?!\n)/,KEPT_OR_COMMENT=/("(?:[^"\\\n]|\\.)*"?|'(?:[^'\\\n]|\\.)*'?|include\w*[ \t(]*<[^>\n]*>|\/\*@[^]*?\*\/)|(?:[ \t]|\/\*(?!@)[^]*?\*\/|\/\/.*)+/g;
function isCosmetic(before,after){return!DELICATE.test(before)&&!DELICATE.test(after)&&essenceOf(before)===essenceOf(after)}function essenceOf(text){return text.replace(/\r\n/g,`
`).replace(/\\\n/g,"").replace(KEPT_OR_COMMENT,(_,kept)=>kept?JSON.stringify(kept):" ").replace(/ ?\n[ \n]*/g,`
`).replace(/^[ \n]+|[ \n]+$/g,"")}var import_node_path11=require("node:path");var COMPUTED="<computed>",HEADER_LIKE=/\.(h|hh|hpp|inc|inl|def|tbl|acsl)$/i;function buildIncludeGraph(snapshot,sources){let{files,links}=walk(snapshot.root),bases=new Map(snapshot.changes.map(({path,
base})=>[path,base])),everyFile=[...new Set([...files,...links,...bases.keys()])],linkSet=new Set(links),linksChanged=snapshot.changes.some(({path,base})=>base.kind==="link"||linkSet.has(path)),hasFolderLinks=linksChanged||
links.some(link=>!isReadableFile(link)),outsideFolders=[...new Set(sources.flatMap(source=>source.includeDirs))].map(canonical).filter(folder=>!contains(snapshot.root,folder)),byName=groupBy(everyFile,
file=>(0,import_node_path11.basename)(file).toLowerCase()),forced=groupBy(sources,source=>source.file),textOf=cached(file=>{let base=bases.get(file),before=base?.kind==="file"?readText((0,import_node_path11.join)(
snapshot.folder,base.blob)):void 0;return`${readText(file)??(base?"":"\0")}
${before??""}`}),directivesOf=cached(file=>scanDirectives(textOf(file))),searched=cached(name=>{let tail=`/${(0,import_node_path11.normalize)(name).replace(/^(\.\.\/|\/)+/,"")}`.toLowerCase(),namesakes=byName.
get((0,import_node_path11.basename)(name).toLowerCase())??[];return[...hasFolderLinks?namesakes:namesakes.filter(file=>file.toLowerCase().endsWith(tail)),...outsideFolders.map(folder=>(0,import_node_path11.resolve)(
folder,name)).filter(isReadableFile).map(canonical)]}),nodeAt=cached(path=>isReadableFile(path)?(0,import_node_path11.join)(canonical((0,import_node_path11.dirname)(path)),(0,import_node_path11.basename)(
path)):void 0),resolveInclusion=(file,{name,isLocal})=>{let beside=isLocal?nodeAt((0,import_node_path11.resolve)((0,import_node_path11.dirname)(file),name)):void 0;return beside&&!linksChanged&&bases.
get(beside)?.kind!=="absent"&&byName.get((0,import_node_path11.basename)(name).toLowerCase())?.includes(beside)?[beside]:[...beside?[beside]:[],...searched(name)]},computedTargets=()=>{let spelled=everyFile.
filter(file=>isCFile(file)||HEADER_LIKE.test(file)).flatMap(file=>[...directivesOf(file).definitions,...directivesOf(file).computed]);return filesNamedIn([...spelled,...new Set(sources.flatMap(source=>source.
defines))],everyFile)},edgesFrom=cached(file=>{if(file===COMPUTED)return computedTargets();let{included,probed,computed}=directivesOf(file),base=bases.get(file);return[...included.flatMap(inclusion=>resolveInclusion(
file,inclusion)),...probed.flatMap(searched),...computed.length>0?[COMPUTED]:[],...(forced.get(file)??[]).flatMap(source=>source.forcedIncludes.flatMap(name=>searched((0,import_node_path11.basename)(name)))),
...(forced.get(file)??[]).flatMap(source=>source.forcedIncludes.flatMap(name=>nodeAt(name)??[])),...linkSet.has(file)?[canonical(file)]:[],...base?.kind==="link"?[(0,import_node_path11.resolve)((0,import_node_path11.dirname)(
file),base.to)]:[]]}),includers=new Map;for(let file of reach(forced.keys(),edgesFrom))for(let included of edgesFrom(file))append(includers,included,file);let withoutStandIn=reached=>(reached.delete(COMPUTED),
reached);return{links,textOf,directivesOf,includedBy:start=>withoutStandIn(reach(start,edgesFrom)),including:start=>withoutStandIn(reach(start,file=>includers.get(file)??[]))}}function filesNamedIn(macros,files){
let names2=new Set,extensions=new Set;for(let macro of macros)for(let[word]of macro.matchAll(/"[^"]*"|<[^\s<>]*>|[\w.-]+/g)){let isQuoted=/^["<]/.test(word);names2.add((0,import_node_path11.basename)(
isQuoted?word.slice(1,-1):word)),!isQuoted&&word.includes(".")&&extensions.add(word.slice(word.lastIndexOf(".")))}return files.filter(file=>HEADER_LIKE.test(file)||names2.has((0,import_node_path11.basename)(
file))||extensions.has((0,import_node_path11.extname)(file)))}function reach(start,next){let reached=new Set(start);for(let file of reached)for(let other of next(file))reached.add(other);return reached}
function cached(compute){let values=new Map;return key=>(values.has(key)||values.set(key,compute(key)),values.get(key))}function groupBy(items,keyOf2){let groups=new Map;for(let item of items)append(groups,
keyOf2(item),item);return groups}function append(groups,key,item){let group=groups.get(key);group?group.push(item):groups.set(key,[item])}var LARGEST_COMPARED_BYTES=1024*1024;function assessImpact(snapshot,options){let commands=readBothCommands(snapshot,options.compileCommands);if(typeof commands=="string")return commands;let headSources=sourcesFrom(options,commands.head),
baseSources=sourcesFrom(options,commands.base),onBase=snapshot.changes.filter(({base})=>base.kind==="file").map(({path})=>path),files=[...new Set([...snapshot.ownFiles,...onBase.filter(path=>isCFile(path)||
isHeader(path))])].sort(),graph=buildIncludeGraph(snapshot,[...files.flatMap(headSources),...files.flatMap(baseSources)]),reaching=graph.including(snapshot.changes.filter(change=>mayMatter(change,snapshot)).
map(({path})=>path)),isRebuilt=file=>JSON.stringify(headSources(file))!==JSON.stringify(baseSources(file)),links=new Set(graph.links),everything=snapshot.changes.some(change=>movesFolderLink(change,links)),
affected=files.filter(file=>everything||reaching.has(file)||isRebuilt(file));return{graph,files,affected,reaching,headSources,baseSources}}function mayMatter({path,base},{folder}){if(base.kind!=="file"||
!(isCFile(path)||isHeader(path))||!isReadableFile(path))return!0;let files=[(0,import_node_path12.join)(folder,base.blob),path];if(canonical(path)!==path||files.some(file=>(0,import_node_fs10.statSync)(
file).size>LARGEST_COMPARED_BYTES))return!0;let[before="",after=""]=files.map(file=>(0,import_node_fs10.readFileSync)(file,"latin1"));return!isCosmetic(before,after)}function movesFolderLink({path,base},links){
if(base.kind==="link"&&!isReadableFile((0,import_node_path12.resolve)((0,import_node_path12.dirname)(path),base.to)))return!0;if(!links.has(path)||base.kind==="absent"&&base.untracked)return!1;try{return(0,import_node_fs10.statSync)(
path).isDirectory()}catch{return!1}}function readBothCommands(snapshot,given){if(!given)return{};let file=compileCommandsFile(given),head=readCompileCommands(file);if(typeof head=="string")return head;
let before=snapshot.changes.find(({path})=>path===file)?.base,base=before?.kind==="file"?readCompileCommands((0,import_node_path12.join)(snapshot.folder,before.blob),(0,import_node_path12.dirname)(file)):
"";return{head,base:typeof base=="string"?withRenamedFiles(head,snapshot):base}}function withRenamedFiles(commands,{changes,folder}){let linesOf=path=>readText(path)?.split(`
`)??[],added=changes.filter(({path,base})=>base.kind==="absent"&&commands.has(path)).map(({path})=>({builds:commands.get(path)??[],lines:new Set(linesOf(path))})),extended=new Map(commands);for(let{path,
base}of changes){if(base.kind!=="file"||!isCFile(path)||commands.has(path)||isReadableFile(path))continue;let before=linesOf((0,import_node_path12.join)(folder,base.blob)),[likest]=added.map(({builds,
lines:lines2})=>({builds,shared:before.filter(line=>lines2.has(line)).length})).sort((a,b)=>b.shared-a.shared);likest&&extended.set(path,likest.builds)}return extended}var import_node_path13=require("node:path");var LIKENESSES=[keyOf,({name,variants})=>`${name} ${variants[0]?.fingerprint}`,({name,file})=>`${name} ${(0,import_node_path13.basename)(file)}`,({name})=>name];function pairTargets(heads,bases){let partners=new Map,
unpaired=new Set(bases);for(let likeness of LIKENESSES){let waiting=new Map;for(let base of unpaired)waiting.set(likeness(base),[...waiting.get(likeness(base))??[],base]);for(let head of heads.filter(
target=>!partners.has(target))){let base=waiting.get(likeness(head))?.shift();base&&unpaired.delete(base)&&partners.set(head,base)}}return{pairs:heads.map(head=>({head,base:partners.get(head)})),gone:[
...unpaired]}}function hasChanged({head,base}){if(!base||head.skipReason===void 0!=(base.skipReason===void 0))return!0;let before=new Set(base.variants.map(({fingerprint})=>fingerprint));return head.variants.
some(({fingerprint})=>!before.has(fingerprint))}function specificationChanges(head,base){let assertions=clauseChanges(head,base,"assertions"),preconditions=clauseChanges(head,base,"preconditions");return{
assertions:assertions.removed.length>0?assertions:void 0,preconditions:preconditions.removed.length+preconditions.added.length>0?preconditions:void 0}}function clauseChanges(head,base,kind){let clausesOf=({
variants})=>variants.reduce((all,variant)=>[...all,...without(variant[kind],all)],[]);return{removed:without(clausesOf(base),clausesOf(head)),added:without(clausesOf(head),clausesOf(base))}}function without(clauses,others){
let squeeze=clause=>clause.replace(/\s+/g,""),left=others.map(squeeze);return clauses.filter(clause=>{let position=left.indexOf(squeeze(clause));return position>=0&&left.splice(position,1),position<0})}async function readSides(session,impact,tree){let files=worthReading(session,impact),[headUnits,unitsInTree]=await Promise.all([surveyFiles(session,files.filter(isReadableFile),impact.headSources),readBase(
session,tree,files)]),unreadableOnBase=new Map,baseUnits=unitsInTree.flatMap(unit=>{let file=tree.toWorkingTree(unit.file),tainted=unit.includedFiles.find(tree.isTainted),[error]=unit.errors;if(tainted){
let cause=`the base's version of ${session.scope.show(tree.toWorkingTree(tainted))} is not at hand. If it is in a submodule, fetch that submodule's history.`;unreadableOnBase.set(file,{cause,isOurs:!0})}else
error&&isSuspect(unit.source,session.settings)&&unreadableOnBase.set(file,{cause:error.message,isOurs:unit.wasCutShort===!0});return tainted?[]:[inWorkingTree(unit,tree)]}),witnesses=await readWitnesses(
session,impact,collectTargets(headUnits),collectTargets(baseUnits));return{headUnits,baseUnits,heads:collectTargets([...headUnits,...witnesses]),bases:collectTargets([...baseUnits,...witnesses]),unreadableOnBase}}
async function readBase(session,tree,files){let units=await surveyFiles(session,tree.prepare(files),tree.sourcesOf);return tree.formerFolders.length===0?units:Promise.all(units.map(async unit=>{if(unit.
errors.length===0||unit.wasCutShort)return unit;let source={...unit.source,file:unit.file,includeDirs:[...unit.source.includeDirs,...tree.formerFolders]},[again]=await surveySources(session,[source]);
return again?.errors.length===0?again:unit}))}function worthReading({scope,settings},{graph,affected,headSources}){let{assertNames,functionNames}=settings,isTelling=text=>text.includes("\0")||(functionNames.
length>0?functionNames.some(name=>text.includes(name)):mayAssert(text,assertNames)),selected=affected.filter(scope.selects),reaching=graph.including([...graph.includedBy(selected)].filter(file=>isTelling(
graph.textOf(file))));return selected.filter(file=>reaching.has(file)||headSources(file).some(({defines})=>isTelling(defines.join(`
`))))}function inWorkingTree(unit,tree){let includedFiles=unit.includedFiles.map(tree.toWorkingTree);return{...mapFiles(unit,tree.toWorkingTree),includedFiles,source:unit.source}}async function readWitnesses(session,{
graph,files,affected,reaching,headSources},heads,bases){let touched=new Set(affected),[headKeys,baseKeys]=[new Set(heads.map(keyOf)),new Set(bases.map(keyOf))],oneSided=[...heads,...bases].filter(target=>headKeys.
has(keyOf(target))!==baseKeys.has(keyOf(target))),witnesses=[...new Set(oneSided.map(({file})=>file).filter(file=>!reaching.has(file)&&!touched.has(file)))].flatMap(header=>{let includers=graph.including(
[header]);return[header,...files.filter(file=>isCFile(file)&&includers.has(file)&&!touched.has(file)).slice(0,1)]}),units=await surveySources(session,[...new Set(witnesses)].flatMap(headSources)),wanted=new Set(
oneSided.map(keyOf));return units.map(unit=>({...unit,targets:unit.targets.filter(target=>wanted.has(keyOf(target)))}))}async function runDiff(session,options,snapshot,folder){let{shard}=options,impact=assessImpact(snapshot,options);if(typeof impact=="string")return failedRun("diff",{file:options.compileCommands??"",message:impact},
shard);let sides=await readSides(session,impact,createBaseTree(snapshot,impact,folder)),heldTargets=new Set(sides.baseUnits.filter(unit=>unit.targets.length>0).map(unit=>unit.file)),reading=findingsOf(
session,sides.headUnits,unit=>heldTargets.has(unit.file)),isOwn=({file})=>session.scope.owns(file),selection=selectTargets(session,sides.heads,isOwn),{pairs,gone}=pairTargets(selection.targets,selectTargets(
session,sides.bases,isOwn).targets),changed=shareOf(pairs.filter(hasChanged),shard),checks=await checkPairs(session,changed.filter(({head})=>head.skipReason===void 0));for(let{now}of checks)now.ir&&options.
onIr(now.ir);let functions=checks.map(check2=>comparedFunction(check2,sides)),skipped=changed.filter(({head})=>head.skipReason!==void 0).map(({head,base})=>({...skippedFunction(head),isNew:base?.skipReason===
void 0})),removed=shareOf(removedTargets(gone,sides),shard),attempts=checks.flatMap(({now,before})=>before?[now,before]:[now]);return assemble(session,{command:"diff",base:snapshot.commit,functions,skipped,
removed,shard},[reading,selection,...checks.map(failuresOf),{errors:usageErrors(session,options,impact),warnings:unreadableBaseWarnings(sides)},{errors:await hungSolverErrors(session,attempts),warnings:noTargetWarnings(
session,sides.headUnits)}])}async function checkPairs(session,pairs){let checks=(await verifyTargets(session,pairs.map(({head})=>head))).flatMap((now,i)=>pairs[i]?[{...pairs[i],now}]:[]),urgency=({now})=>+(now.
result.verdict==="unknown"),bases=checks.toSorted((a,b)=>urgency(b)-urgency(a)).flatMap(({base})=>base??[]),attempts=await verifyTargets(session,bases),attemptOf=new Map(bases.map((base,i)=>[base,attempts[i]]));
return checks.map(check2=>({...check2,before:check2.base&&attemptOf.get(check2.base)}))}function comparedFunction({head,base,now,before},{unreadableOnBase}){let checked=checkedFunction(now);if(!base||
!before){let unreadable2=head.variants.flatMap(({source})=>unreadableOnBase.get(canonical(source.file))??[]);return unreadable2.length===0?{...checked,isNew:!0}:{...checked,baseNotReached:unreadable2.
some(({isOurs})=>isOurs)||void 0}}let{verdict:baseVerdict,reason:baseReason}=before.result,baseNotReached=before.notReached||void 0;return{...checked,baseVerdict,baseReason,baseNotReached,...specificationChanges(
head,base)}}function failuresOf({head,now,before}){let onBase=(before?.errors??[]).map(({message})=>({file:head.file,message:`on the base, ${message}`})),matters=now.result.verdict==="unknown"&&now.errors.
length===0;return{errors:[...now.errors,...matters?onBase:[]],warnings:now.result.verdict==="unknown"?[]:onBase}}function removedTargets(gone,{headUnits,baseUnits}){let broken=new Set(headUnits.filter(
unit=>unit.errors.length>0).map(unit=>unit.file)),inDoubt=new Set(baseUnits.filter(unit=>broken.has(unit.file)).flatMap(unit=>unit.targets.map(keyOf))),defined=new Set(headUnits.flatMap(unit=>unit.definitions.
map(keyOf)));return gone.filter(target=>!inDoubt.has(keyOf(target))).map(({file,name,line})=>({file,name,line,what:defined.has(keyOf({file,name}))?"assertions":"function"}))}function unreadableBaseWarnings({
unreadableOnBase}){return[...unreadableOnBase].map(([file,{cause}])=>({file,message:`could not be read on the base, so all its targets were checked, with no base verdict to compare with: ${cause}`}))}
function usageErrors({settings},{paths},{graph,files}){let isWritten=name=>[...graph.includedBy(files)].some(file=>graph.textOf(file).split(/\W+/).includes(name)),empty=paths.filter(path=>!files.some(
file=>contains(canonical(path),file)));return[...settings.functionNames.filter(name=>!isWritten(name)).map(unmatchedFunction),...empty.map(path=>({file:path,message:"holds no C file of this repository\
. Check the path."}))]}var import_node_child_process3=require("node:child_process");var GitError=class extends Error{name="GitError"},INHERITED={GIT_DIR:void 0,GIT_WORK_TREE:void 0,GIT_INDEX_FILE:void 0};function gitIn(folder){let program=findProgram("git");if(!program)throw new GitError(
"git was not found. Install it, or use `tilecheck verify`.");let options=["-c",`safe.directory=${folder}`,"-c","core.fsmonitor=false"],env={...process.env,...INHERITED,GIT_OPTIONAL_LOCKS:"0",GIT_TERMINAL_PROMPT:"\
0",LC_ALL:"C"},execute2=(args,input="")=>new Promise((resolve8,reject)=>{let child=(0,import_node_child_process3.spawn)(program,[...options,...args],{cwd:folder,env}),chunks=[],stderr="";child.stdout.
on("data",chunk=>chunks.push(chunk)),child.stderr.on("data",chunk=>stderr+=chunk.toString()),child.stdin.on("error",()=>{}).end(input),child.on("error",error=>reject(new GitError(`git could not be run\
: ${error.message}. Reinstall it.`))),child.on("close",code2=>resolve8({ok:code2===0,stdout:Buffer.concat(chunks),stderr}))});return{async run(args,input){let{ok,stdout,stderr}=await execute2(args,input);
if(!ok)throw failure(args,stderr);return stdout},async ask(args){let{ok,stdout,stderr}=await execute2(args);if(!ok&&stderr)throw failure(args,stderr);return ok?stdout.toString().trim():void 0}}}function failure(args,stderr){
if(stderr.includes("not a git repository"))return new GitError("this folder is not in a git repository. Run `tilecheck diff` in one, or use `tilecheck verify`.");if(stderr.includes("dubious ownership"))
return new GitError("another user owns the repository. Run from its top folder, or add it to git's safe.directory.");let cause=/^(?:fatal|error): (.*)/m.exec(stderr)?.[1]??(stderr.trim().split(`
`)[0]||"no message");return new GitError(`git ${args[0]} failed: ${cause}. Check that the clone is complete and \`git status\` works.`)}async function findRoot(cwd){return(await gitIn(cwd).run(["rev-p\
arse","--show-toplevel"])).toString().replace(/\n$/,"")}async function findBase(git,revision,exact){let commit=await git.ask(["rev-parse","--quiet","--verify","--end-of-options",`${revision}^{commit}`]);
if(!commit||!/^[0-9a-f]+$/.test(commit))throw new GitError(`git knows no commit "${revision}". Check --base, or fetch it first.`);let base=exact?commit:await git.ask(["merge-base",commit,"HEAD"]);if(!base)
throw new GitError(`"${revision}" and HEAD have no merge base. In a shallow clone run \`git fetch --unshallow\`, or pass --exact-base.`);return base}async function listTreeChanges(git,commit){let args=[
"diff-index","-z","--raw","--no-abbrev","--no-renames","--ignore-submodules=none",commit,"--"];return[...(await git.run(args)).toString().matchAll(/:(\d+) (\d+) (\w+) \w+ \w+\0([^\0]+)\0/g)].map(([,baseMode="",
mode="",baseObject="",path=""])=>({path,baseMode,baseObject,mode}))}async function listFiles(git,which){let options=which==="tracked"?["--cached"]:["--others","--exclude-standard"];return(await git.run(
["ls-files","-z",...options])).toString().split("\0").filter(Boolean)}async function sizesOf(git,objects){if(objects.length===0)return[];let lines2=(await git.run(["cat-file","--batch-check"],`${objects.
join(`
`)}
`)).toString().split(`
`);return objects.map((_,i)=>sizeIn(lines2[i]??""))}async function readBlobs(git,objects){if(objects.length===0)return[];let output=await git.run(["cat-file","--batch"],`${objects.join(`
`)}
`),offset=0;return objects.map(()=>{let start=output.indexOf(`
`,offset)+1,end=start+sizeIn(output.toString("latin1",offset,start-1));return offset=end+1,output.subarray(start,end)})}function sizeIn(header){let size=/^\w+ blob (\d+)$/.exec(header)?.[1];if(size===
void 0)throw new GitError(`git lacks a file of the base (${header}). Fetch the base in full.`);return Number(size)}var import_node_fs11=require("node:fs"),import_node_path14=require("node:path");var MANIFEST="snapshot.json",MODES={absent:"000000",link:"120000",submodule:"160000"},LARGEST_OTHER_BYTES=8*1024*1024;async function snapshotBase(options){let{cwd,base,exactBase,folder,onlyTracked}=options,
root=canonical(await findRoot(canonical(cwd))),git=gitIn(root),[commit,tracked,untracked]=await Promise.all([findBase(git,base,exactBase),listFiles(git,"tracked"),onlyTracked?[]:listFiles(git,"untrack\
ed")]);(0,import_node_fs11.mkdirSync)(folder,{recursive:!0});let changes=await saveChanges(git,root,commit,options),absolute=paths=>paths.map(path=>(0,import_node_path14.join)(root,path)),known=new Set(
changes.map(({path})=>path)),added=absolute(untracked).filter(path=>!path.endsWith("/")&&!known.has(path)),snapshot={folder,root,commit,ownFiles:absolute([...new Set([...tracked,...untracked])].filter(
path=>isCFile(path)||isHeader(path))),changes:[...changes,...added.map(path=>({path,base:{kind:"absent",untracked:!0}}))]};return(0,import_node_fs11.writeFileSync)((0,import_node_path14.join)(folder,MANIFEST),
JSON.stringify(snapshot)),snapshot}function loadSnapshot(folder){try{return{...JSON.parse((0,import_node_fs11.readFileSync)((0,import_node_path14.join)(folder,MANIFEST),"utf8")),folder}}catch(error){throw new GitError(
`the snapshot in ${folder} cannot be read: ${causeOf(error)}. Pass --base instead.`)}}async function saveChanges(git,root,commit,options){let changes=[],stored=[];for(let{path:name,baseMode,baseObject,
mode}of await listTreeChanges(git,commit)){let path=(0,import_node_path14.join)(root,name);baseMode===MODES.submodule?changes.push(...await saveSubmodule(path,baseObject,options)):baseMode!==MODES.absent?
stored.push({path,blob:baseObject,isLink:baseMode===MODES.link}):mode!==MODES.submodule&&changes.push({path,base:{kind:"absent",untracked:!1}})}let others=stored.filter(({path})=>!isCFile(path)&&!isHeader(
path)),sizes=await sizesOf(git,others.map(({blob})=>blob)),assets=new Set(others.filter((_,i)=>(sizes[i]??0)>LARGEST_OTHER_BYTES));for(let{path}of assets)changes.push({path,base:{kind:"unavailable"}});
let wanted=stored.filter(file=>!assets.has(file)),contents=await readBlobs(git,wanted.map(({blob})=>blob));return wanted.forEach(({path,blob,isLink},i)=>{let content=contents[i]??Buffer.alloc(0);holds(
path,content,isLink)||(isLink||(0,import_node_fs11.writeFileSync)((0,import_node_path14.join)(options.folder,blob),content),changes.push({path,base:isLink?{kind:"link",to:content.toString()}:{kind:"fi\
le",blob}}))}),changes}async function saveSubmodule(path,commit,options){let git=gitIn(path),hasCommit=()=>git.ask(["rev-parse","--quiet","--verify",`${commit}^{commit}`]);return(0,import_node_fs11.existsSync)(
(0,import_node_path14.join)(path,".git"))&&(await hasCommit()||await options.fetchInto?.(path,commit),await hasCommit())?saveChanges(git,path,commit,options):walk(path).files.map(file=>({path:file,base:{
kind:"unavailable"}}))}function holds(path,content,isLink){try{return(0,import_node_fs11.lstatSync)(path).isSymbolicLink()?isLink&&(0,import_node_fs11.readlinkSync)(path)===content.toString():!isLink&&
isReadableFile(path)&&(0,import_node_fs11.lstatSync)(path).size===content.length&&(0,import_node_fs11.readFileSync)(path).equals(content)}catch{return!1}}async function runVerify(session,options){let{compileCommands,shard}=options,commands=compileCommands?readCompileCommands(compileCommandsFile(compileCommands)):void 0;if(typeof commands=="string")return failedRun(
"verify",{file:compileCommands??"",message:commands},shard);let inputs=listInputs(options.paths,session.scope),units=await surveyFiles(session,inputs.files,sourcesFrom(options,commands)),reading=findingsOf(
session,units),selection=selectTargets(session,collectTargets(units),({variants})=>variants.some(({source})=>session.scope.owns(canonical(source.file)))),found=new Set(selection.targets.flatMap(({name,
variants})=>[name,...variants.map(v=>v.symbol)])),allRead=inputs.errors.length+reading.errors.length===0,unmatched=session.settings.functionNames.filter(name=>allRead&&!found.has(name)),share=shareOf(
selection.targets,shard),attempts=await verifyTargets(session,share.filter(target=>target.skipReason===void 0));for(let{ir}of attempts)ir&&options.onIr(ir);let functions=attempts.map(checkedFunction),
skipped=share.filter(target=>target.skipReason!==void 0).map(skippedFunction);return assemble(session,{command:"verify",functions,skipped,removed:[],shard},[inputs,reading,selection,...attempts,{errors:unmatched.
map(unmatchedFunction),warnings:noTargetWarnings(session,units)},{errors:await hungSolverErrors(session,attempts)}])}var UNPRINTABLE=/[\p{Cc}\p{Cs}\u061c\u200e\u200f\u2028-\u202e\u2066-\u2069]/gu;function oneLine(text){return text.replace(/[ \t\r\n]+/g," ").replace(UNPRINTABLE,"\uFFFD")}function printable(text){return text.
replace(/\r\n/g,`
`).replace(UNPRINTABLE,mark=>`
	`.includes(mark)?mark:"\uFFFD")}function clip(text,maxBytes){if(Buffer.byteLength(text)<=maxBytes)return text;let{read}=new TextEncoder().encodeInto(text,new Uint8Array(Math.max(0,maxBytes-3)));return`${text.
slice(0,read)}\u2026`}function counted(count,noun){return`${count} ${noun}${count===1?"":"s"}`}function shellWord(word){return/^[\w@%+=:,./-]+$/.test(word)?word:`'${word.replaceAll("'","'\\''")}'`}var FAIL_ON=["never","violation","regression","unproved"];function buildReport(run,failOn,flags=[]){let verdict={version:1,gate:run.errors.length>0||run.functions.some(fn=>failsGate(fn,failOn))?"fail":
"pass",failOn};return{...verdict,...run,...verdict,flags}}function failsGate(fn,failOn){return failOn==="never"||fn.verdict==="proved"?!1:failOn==="unproved"||fn.verdict==="violated"?!0:failOn==="regr\
ession"&&(fn.baseVerdict==="proved"||fn.baseNotReached===!0)}function exitCodeOf(report){return report.errors.length>0?2:report.gate==="pass"?0:1}function failuresFirst(functions){let rank=fn=>fn.verdict===
"violated"?fn.baseVerdict==="violated"?1:0:fn.verdict==="unknown"?fn.baseVerdict==="proved"?2:3:4;return functions.toSorted((a,b)=>rank(a)-rank(b))}function reviewFlags(report){let removed=report.removed.map(({name,file,what})=>({name,file,what:what==="function"?"was a target, and is removed":"is no longer checked: its quantified assertions are r\
emoved",quotes:[]})),skipped=report.skipped.filter(fn=>fn.isNew).map(({name,file,line,reason})=>({name,file,line,what:"has a new skip comment, and is not checked",quotes:reason?[{label:"reason",text:reason}]:
[]})),edited=report.functions.flatMap(fn=>[...clauseFlag(fn,"an assertion",fn.assertions),...clauseFlag(fn,"a precondition",fn.preconditions)]),uncompared=report.functions.filter(fn=>report.command===
"diff"&&fn.verdict==="unknown"&&!fn.isNew&&!fn.baseVerdict).map(({name,file,line})=>({name,file,line,what:"is not proved, and could not be read on the base, so it may have lost a proof",quotes:[]}));return[
...removed,...skipped,...edited,...uncompared]}function clauseFlag(fn,clause,changes){if(!changes||changes.removed.length+changes.added.length===0)return[];let verb=changes.added.length===0?"removed":
changes.removed.length===0?"added":"edited",quotes=[...changes.removed.map(text=>({label:"was",text})),...changes.added.map(text=>({label:"now",text}))];return[{name:fn.name,file:fn.file,line:fn.line,
what:`has ${clause} ${verb}`,quotes}]}function cellTable(array){let failing=array.cells.findIndex(cell=>cell.failing),start=Math.max(0,Math.min(failing-16/2,array.cells.length-16)),cells=array.cells.slice(start,start+16),isWritten=cells.some(
cell=>cell.writtenBy!==void 0),after=cells.map(cell=>cell.after);if(!isWritten)return{cells,rows:[{label:"value",values:after}]};let before={label:"before",values:cells.map(cell=>cell.before??"")},rows=[
...cells.some(cell=>cell.before!==void 0)?[before]:[],{label:"after",values:after},{label:"written by",values:cells.map(cell=>cell.writtenBy??"nothing")}];return{cells,rows}}function countOf(report,verdict){return report.functions.filter(fn=>fn.verdict===verdict).length}function headline(report){let counts=["violated","unknown","proved"].filter(verdict=>countOf(report,verdict)>
0).map(verdict=>`${countOf(report,verdict)} ${verdict}`);return report.errors.length>0&&counts.unshift(counted(report.errors.length,"error")),report.skipped.length>0&&counts.push(`${report.skipped.length}\
 skipped`),report.removed.length>0&&counts.push(`${report.removed.length} removed`),counts.length>0?counts.join(", "):report.command==="diff"?"no target changed":"no target found"}function gateSentence(report){
if(report.errors.length>0)return"The check fails: some of the work could not be done.";let failing=report.functions.filter(fn=>failsGate(fn,report.failOn)).length;if(failing>0)return`The check fails o\
n ${counted(failing,"function")} (fail-on: ${report.failOn}).`;let open=report.functions.length-countOf(report,"proved");return open===0?"The check passes.":`The check passes: fail-on: ${report.failOn}\
 allows ${counted(open,"unproved function")}.`}function place(where){return where.line===void 0?where.file:`${where.file}:${where.line}`}function assignments(values){return values.map(({name,value})=>`${name}\
 = ${value}`).join(", ")}var FAILURES={assertion:"fails",bounds:"is out of bounds",overflow:"overflows or is undefined"};function failurePoint({at,inputs}){let given=new Map(inputs.map(({name,value})=>[
name,value]));return assignments(at.filter(({name,value})=>given.get(name)!==value))}function failureSentence(counterexample){let point=failurePoint(counterexample);return`${counterexample.text} ${FAILURES[counterexample.
check]}${point&&` at ${point}`}`}var REASONS={"no-proof":"no proof found",timeout:"ran out of time",unsupported:"unsupported construct",vacuous:"no run reaches an assertion"};function whyUnknown(fn){return fn.
notReached?"not reached within the total timeout":REASONS[fn.reason??"no-proof"]}function effectOfChange(fn){if(fn.isNew)return{proved:"adds a proof",violated:"adds a failure",unknown:"adds an unprove\
d target"}[fn.verdict];if(fn.baseNotReached)return fn.verdict==="unknown"?"may lose a proof":void 0;if(fn.baseVerdict!==void 0)return{proved:{proved:"keeps the proof",violated:"breaks a proof",unknown:"\
loses a proof"},violated:{proved:"fixes it",violated:"fails as the base did",unknown:"leaves it unproved"},unknown:{proved:"gains a proof",violated:"shows a failure",unknown:"unproved as the base was"}}[fn.
baseVerdict][fn.verdict]}var CONDITIONS={T1:"covers the range","T2*":"each iteration establishes its tile","T3*":"leaves earlier tiles alone"};function conditionPhrase(condition,verdict){return condition.
holds?`${CONDITIONS[condition.name]} \u2713`:verdict==="proved"&&condition.name==="T1"?"covers part of the range":`${CONDITIONS[condition.name]} \u2717`}function localCommand(fn,flags){return["tileche\
ck","verify",fn.file.startsWith("-")?`./${fn.file}`:fn.file,"--function",fn.name,...flags].map(shellWord).join(" ")}var CODES={plain:0,bold:1,dim:2,red:31,green:32,yellow:33,blue:34,magenta:35,cyan:36},MARKS={proved:["green","\u2713"],violated:["red","\u2717"],unknown:["yellow","?"]},TILE_COLOURS=["blue","green","y\
ellow","magenta","cyan"];function painter(colour){return(style,text)=>colour&&style!=="plain"?`\x1B[${CODES[style]}m${oneLine(text)}\x1B[0m`:oneLine(text)}function renderText(report,options={}){let paint=painter(
options.colour??!1),warnings=report.warnings.length>0?`, ${counted(report.warnings.length,"warning")}`:"";return[...failuresFirst(report.functions).map(fn=>functionLines(fn,paint)),report.skipped.filter(
fn=>!fn.isNew).map(fn=>paint("dim",`- ${fn.name} ${place(fn)} skipped: ${fn.reason}`)),reviewFlags(report).flatMap(flag=>[`${paint("yellow","!")} ${paint("bold",flag.name)} ${paint("dim",place(flag))}\
 ${flag.what}`,...indent(flag.quotes.map(({label,text})=>paint("plain",`${label}: ${text}`)))]),[`${paint("bold",`tilecheck: ${headline(report)}${warnings}.`)} `+paint(report.gate==="pass"?"green":"re\
d",gateSentence(report))]].filter(lines2=>lines2.length>0).map(lines2=>`${lines2.join(`
`)}
`).join(`
`)}function describeCounterexample(counterexample){return counterexampleLines(counterexample,painter(!1))}function functionLines(fn,paint){let[colour,mark]=MARKS[fn.verdict],status={proved:"proved for\
 every size",violated:"violated",unknown:`unknown: ${whyUnknown(fn)}`},effect=effectOfChange(fn),title=[`${paint(colour,mark)} ${paint("bold",fn.name)}`,paint("dim",place(fn)),paint(colour,status[fn.verdict])+
(effect?` (${effect})`:"")],{counterexample,explanation}=fn,labelled=(label,text)=>`${paint("dim",`${label}:`)} ${paint("plain",text)}`,body=[];counterexample&&(body.push(paint("plain",`${place(counterexample.
position)}: ${failureSentence(counterexample)}`)),body.push(...counterexampleLines(counterexample,paint))),explanation&&body.push(paint("plain",(explanation.position?`${place(explanation.position)}: `:
"")+explanation.message)),body.push(...fn.tiles.flatMap(tile=>tileLines(tile,fn,paint)));for(let{loop,formula,source}of fn.facts??[])body.push(labelled(`uses, at line ${loop.line}`,`${formula} (from ${source}\
)`));return fn.verdict!=="violated"&&body.push(...fn.assumptions.map(text=>labelled("assumes",text))),body.push(...(fn.unchecked??[]).map(text=>labelled("not checked",text))),explanation?.hint&&body.push(
labelled("hint",explanation.hint)),[title.join("  "),...indent(body)]}function counterexampleLines({inputs,overlap,arrays},paint){return[...inputs.length>0?[paint("plain",`input: ${assignments(inputs)}`)]:
[],...overlap?[paint("plain",overlap)]:[],...arrays.filter(array=>array.cells.length>0).flatMap(array=>arrayLines(array,paint))]}function arrayLines(array,paint){let{cells,rows}=cellTable(array),columns=[
{label:"cell",values:cells.map(cell=>`${array.name}[${cell.index}]`)},...rows].map(({label,values})=>[label,...values].map(oneLine)),widths=columns.map(column=>Math.max(...column.map(text=>text.length))),
line=(row,style)=>columns.map((column,k)=>paint(style,column[row])+" ".repeat(widths[k]-column[row].length)).join("  ").trimEnd();return[`  ${line(0,"dim")}`,...cells.map((cell,k)=>cell.failing?`> ${line(
k+1,"red")}`:`  ${line(k+1,"plain")}`)]}function tileLines(tile,fn,paint){let width=tile.picture.flat().reduce((most,owner)=>Math.max(most,String(owner??"").length),1),cell=owner=>" ".repeat(width-String(
owner??"\xB7").length)+(owner===null?paint("dim","\xB7"):paint(TILE_COLOURS[owner%TILE_COLOURS.length]??"plain",String(owner))),label="iteration of each cell:",picture2=tile.picture.filter(row=>row.length>
0).map((row,k)=>`${k===0?paint("dim",label):" ".repeat(label.length)} ${row.map(cell).join(" ")}`),conditions=tile.conditions.map(condition=>conditionPhrase(condition,fn.verdict)),verb=fn.verdict==="p\
roved"?"tile":"tried tile";return[paint("plain",`loop at line ${tile.loop.line}, ${verb} of ${tile.array}: ${tile.formula}`),...indent([...picture2,...conditions.length>0?[conditions.join("   ")]:[]])]}
function indent(lines2){return lines2.map(line=>`  ${line}`)}function findingsOf2(report){let unproved=failuresFirst(report.functions).filter(fn=>fn.verdict!=="proved"),flags=reviewFlags(report).map(({name,file,line,what,quotes})=>({rule:"review",level:"notice",
file,line,name,title:oneLine(`${name} ${what}`),message:lines([`${name} ${what}.`,...quotes.map(({label,text})=>`${label}: ${text}`)])}));return[...report.errors.map(error=>diagnosticFinding(error,"er\
ror")),...unproved.map(fn=>functionFinding(fn,report)),...report.warnings.map(warning=>diagnosticFinding(warning,"warning")),...flags]}function diagnosticFinding({file,line,message},level){return{rule:level,
level,file,line,title:`tilecheck ${level}`,message:oneLine(message)}}function functionFinding(fn,report){let{name,counterexample,explanation}=fn,effect=effectOfChange(fn),status=fn.verdict==="violated"?
"violated":`unknown, ${whyUnknown(fn)}`,title=oneLine(`${name}: ${status}${effect?` (${effect})`:""}`),level=fn.verdict==="violated"||failsGate(fn,report.failOn)?"error":"warning",command2=oneLine(`To\
 repeat the check: ${localCommand(fn,report.flags)}`);if(fn.verdict==="violated"&&counterexample){let{file:file2,line:line2}=counterexample.position,message2=[oneLine(`In ${name}, ${failureSentence(counterexample)}`),
...describeCounterexample(counterexample),command2].join(`
`);return{rule:counterexample.check,level,file:file2,line:line2,name,title,message:message2}}let{file,line}=explanation?.position?.file===fn.file?explanation.position:fn,elsewhere=explanation?.position&&
explanation.position.file!==file?`${place(explanation.position)}: `:"",why=explanation?`${name} is ${fn.verdict==="violated"?"violated":"not proved"}: ${elsewhere}${explanation.message}`:`${name}: ${status}`,
message=lines([why,...explanation?.hint?[explanation.hint]:[],command2]);return{rule:fn.verdict==="violated"?"assertion":"unknown",level,file,line,name,title,message}}function lines(texts){return texts.
map(oneLine).join(`
`)}var MAX_CODE_BYTES=400,MAX_PROSE_BYTES=1200,LIVE_WORD=/[@$]|#\w|gh-\d|:\/\/|www\.|:[\w+-]+:|[0-9a-f]{7}/i;function code(text){let shown=clip(oneLine(text).trim(),MAX_CODE_BYTES);if(shown==="")return"";
let fence="`".repeat(longestBacktickRun(shown)+1);return shown.includes("`")?`${fence} ${shown} ${fence}`:`${fence}${shown}${fence}`}function prose(text){return(clip(oneLine(text).trim(),MAX_PROSE_BYTES).
match(/(?:`[^`]+`|[^ ])+/g)??[]).map(proseWord).join(" ")}function proseWord(word){let quoted=/^(\(?)`([^`]+)`((?:'s)?[).,:;]*)$/.exec(word);return quoted?`${quoted[1]}${code(quoted[2])}${quoted[3]}`:
word.includes("`")||LIVE_WORD.test(word)?word.replace(/^.*[^.,;]/,code):word.replace(/[\\*[\]~&!#]|(?<![a-z\d])_|_(?![a-z\d])/gi,"\\$&").replace(/[<>]/g,entity)}function htmlCode(text){return`<code>${clip(
oneLine(text),MAX_CODE_BYTES).replace(/[&<>"]/g,entity)}</code>`}function codeBlock(language,text){let fence="`".repeat(Math.max(3,longestBacktickRun(text)+1));return`${fence}${language}
${printable(text).trimEnd()}
${fence}`}function tableRow(cells){return`| ${cells.map(cell=>cell.replaceAll("\\|","\\ |").replaceAll("|","\\|")).join(" | ")} |`}function folded(summaryHtml,body){return`<details><summary>${summaryHtml}\
</summary>

${body}

</details>`}function sourceLink(where,sourceUrl){let text=code(where.line===void 0?where.file:`${where.file}:${where.line}`);if(sourceUrl===void 0||!isInsideWorkspace(where.file))return text;let path=[
...Buffer.from(where.file)].map(byte=>/[\w./-]/.test(String.fromCharCode(byte))?String.fromCharCode(byte):percent(byte)).join("");return`[${text}](${sourceUrl}/${path}${where.line===void 0?"":`#L${where.
line}`})`}function isInsideWorkspace(file){return file.split("/").every(part=>part!==""&&part!=="..")}function percent(byte){return`%${byte.toString(16).toUpperCase().padStart(2,"0")}`}function entity(character){
return{"&":"&amp;","<":"&lt;",">":"&gt;"}[character]??"&quot;"}function longestBacktickRun(text){return(text.match(/`+/g)??[]).reduce((longest,run)=>Math.max(longest,run.length),0)}var ICONS={proved:"\u2705",violated:"\u274C",unknown:"\u26A0\uFE0F"},TILE_COLOURS2=["\u{1F7E6}","\u{1F7E9}","\u{1F7E8}","\u{1F7E7}","\u{1F7EA}","\u{1F7EB}"],MAX_PICTURE={rows:8,columns:24},MAX_ITEMS=20,
MAX_ARRAYS=6,MAX_INLINE_LIST=90;function isOpen(fn,report){return fn.verdict==="violated"||failsGate(fn,report.failOn)}function functionSection(fn,report,options){let command2=folded("Command that rep\
eats this check",codeBlock("sh",clip(oneLine(localCommand(fn,report.flags)),4e3)));if(fn.verdict==="proved"){let parts=[...explanationParts(fn,options.sourceUrl),...proofParts(fn)],body2=parts.length>
0?parts.join(`

`):"It rests on no assumption.";return folded(`${ICONS.proved} ${htmlCode(fn.name)}: proved for every size`,body2)}if(fn.verdict==="violated")return[...fn.counterexample?violationParts(fn.name,fn.counterexample,
options):[`### ${ICONS.violated} ${code(fn.name)} fails`,...explanationParts(fn,options.sourceUrl)],command2].join(`

`);let body=[...explanationParts(fn,options.sourceUrl),...proofParts(fn),command2].join(`

`);return isOpen(fn,report)?`### ${ICONS.unknown} ${code(fn.name)}: ${whyUnknown(fn)}

${body}`:folded(`${ICONS.unknown} ${htmlCode(fn.name)}: ${whyUnknown(fn)}`,body)}function violationParts(name,counterexample,options){let{check:check2,text,inputs,position,overlap,arrays,reproducer}=counterexample,
point=code(failurePoint(counterexample)),when=point&&` at ${point}`,input=inputs.length>0?` with the input ${code(assignments(inputs))}`:"",shown=arrays.filter(array=>array.cells.length>0);return[`###\
 ${ICONS.violated} ${code(name)}: ${code(text)} ${FAILURES[check2]}${when}`,`At ${sourceLink(position,options.sourceUrl)}${input}.`,...overlap?[`**Overlap:** ${prose(overlap)}`]:[],...shown.slice(0,MAX_ARRAYS).
map(arrayTable),...shown.length>MAX_ARRAYS?[`\u2026 and ${shown.length-MAX_ARRAYS} more arrays.`]:[],...reproducer&&options.withReproducer?[folded("C program that reproduces it",codeBlock("c",reproducer))]:
[]]}function arrayTable(array){let{cells,rows}=cellTable(array),header=cells.map(cell=>`${cell.failing?"\u{1F449} ":""}${code(`${array.name}[${cell.index}]`)}`),line=(label,values)=>tableRow([label,...values.
map((value,k)=>emphasised(value,cells[k].failing))]);return[tableRow(["",...header]),`|---|${":-:|".repeat(cells.length)}`,...rows.map(({label,values})=>line(label,values))].join(`
`)}function emphasised(value,isFailing){let text=/^-?\d{1,40}$/.test(value)?value:prose(value);return isFailing&&text!==""?`**${text}**`:text}function explanationParts(fn,sourceUrl){let{explanation}=fn,
at=explanation?.position?` (${sourceLink(explanation.position,sourceUrl)})`:"";return[...explanation?[`**Why:** ${prose(explanation.message)}${at}`]:[],...explanation?.hint?[`**What to try:** ${prose(
explanation.hint)}`]:[]]}function proofParts(fn){let facts=(fn.facts??[]).map(({formula,loop,source})=>`${code(formula)} at line ${loop.line}, from ${prose(source)}`);return[...fn.tiles.slice(0,MAX_ITEMS).
map(tile=>tileParagraph(tile,fn)),...fn.tiles.length>MAX_ITEMS?[`\u2026 and ${fn.tiles.length-MAX_ITEMS} more tiles.`]:[],...list("Facts used",facts),...list("Assumes",fn.assumptions.map(code)),...list(
"Read but not checked",(fn.unchecked??[]).map(code))]}function list(title,items){if(items.length===0)return[];let inline=items.join("; ");if(items.length===1||inline.length<=MAX_INLINE_LIST)return[`**${title}\
:** ${inline}`];let more=items.length>MAX_ITEMS?[`\u2026 and ${items.length-MAX_ITEMS} more`]:[];return[`**${title}:**
${[...items.slice(0,MAX_ITEMS),...more].map(item=>`- ${item}`).join(`
`)}`]}function tileParagraph(tile,fn){let verb=fn.verdict==="proved"?"tile":"tried the tile";return[`**Loop at line ${tile.loop.line}**, ${verb} of ${code(tile.array)}: ${code(tile.formula)}`,...picture(
tile),tile.conditions.map(condition=>conditionPhrase(condition,fn.verdict)).join(" &ensp; ")].filter(line=>line!=="").join("<br>")}function picture(tile){let rows=tile.picture.filter(row=>row.length>0).
slice(0,MAX_PICTURE.rows).map(row=>row.slice(0,MAX_PICTURE.columns)),square=owner=>owner!==null&&TILE_COLOURS2[owner%TILE_COLOURS2.length]||"\u2B1C",legend=` &ensp; <sub>a square is a cell, a colour a\
n iteration${rows.flat().includes(null)?", \u2B1C in no tile":""}</sub>`;return rows.map((row,k)=>row.map(square).join("")+(k===rows.length-1?legend:""))}var RESERVED_BYTES=1500,OPEN_ROWS=15,MAX_QUOTES=8;function renderMarkdown(report,options={}){let{sourceUrl}=options,budget=openBudget((options.maxBytes??1/0)-RESERVED_BYTES),functions=failuresFirst(report.
functions),item=diagnostic=>diagnosticItem(diagnostic,sourceUrl),section=withReproducer=>fn=>functionSection(fn,report,{sourceUrl,withReproducer}),errors=budget.take(report.errors,"error",item,.15),flags=budget.
take(reviewFlags(report),"flagged edit",flag=>flagItem(flag,sourceUrl),.15),rows=budget.take(functions,"table row",fn=>overviewRow(fn,report,sourceUrl),.4),warnings=budget.take(report.warnings,"warnin\
g",item,.05),skipped=budget.take(report.skipped.filter(fn=>!fn.isNew),"skipped function",fn=>`- ${code(fn.name)} at ${sourceLink(fn,sourceUrl)}: ${prose(fn.reason)}`,.05),sections=budget.take(functions,
"function section",section(!0),1,{noun:"reproducer",render:section(!1)});return`${[`## ${report.gate==="pass"?ICONS.proved:ICONS.violated} tilecheck: ${headline(report)}`,gateSentence(report),errors.length>
0&&`### \u{1F6D1} What could not be done

${errors.join(`
`)}`,rows.length>0&&overview(rows.slice(0,OPEN_ROWS),report),rows.length>OPEN_ROWS&&folded(counted(rows.length-OPEN_ROWS,"more function"),overview(rows.slice(OPEN_ROWS),report)),...sections.filter((_,k)=>isOpen(
functions[k],report)),flags.length>0&&`### \u{1F440} Review these edits: each can turn the check green

${flags.join(`
`)}`,...sections.filter((_,k)=>!isOpen(functions[k],report)),skipped.length>0&&folded(counted(skipped.length,"skipped function"),skipped.join(`
`)),warnings.length>0&&folded(counted(warnings.length,"warning"),warnings.join(`
`)),budget.leftOut.length>0&&`**Left out for size:** ${budget.leftOut.join(", ")}. The JSON report has them all.`].filter(paragraph=>paragraph!==!1).join(`

`)}
`}function openBudget(total){let remaining=total,leftOut=[],cost=text=>Buffer.byteLength(text)+2;return{leftOut,take(items,noun,render2,share,shorter){let allowed=Math.min(remaining,total*share),shortened=0,
taken=[];for(let item of items){let full=render2(item),isLast=taken.length===items.length-1,text=shorter&&cost(full)>(isLast?allowed:allowed/2)?shorter.render(item):full;if(cost(text)>allowed)break;text!==
full&&shortened++,taken.push(text),allowed-=cost(text),remaining-=cost(text)}return taken.length<items.length&&leftOut.push(counted(items.length-taken.length,noun)),shorter&&shortened>0&&leftOut.push(
counted(shortened,shorter.noun)),taken}}}function overview(rows,report){let titles=report.command==="diff"?["","Function","Base","Now","This change"]:["","Function","Result"];return[tableRow(titles),`\
|${"---|".repeat(titles.length)}`,...rows].join(`
`)}function overviewRow(fn,report,sourceUrl){let cells=[ICONS[fn.verdict],`${code(fn.name)} in ${sourceLink(fn,sourceUrl)}`];if(report.command!=="diff")return tableRow([...cells,result(fn)]);let effect=effectOfChange(
fn)??"",isWorse=fn.verdict!=="proved"&&fn.baseVerdict==="proved",base=fn.baseNotReached?"not reached":fn.baseVerdict??(fn.isNew?"\u2013":"not known");return tableRow([...cells,base,result(fn),isWorse?
`**${effect}**`:effect])}function result(fn){if(fn.verdict==="proved")return"proved";if(fn.verdict==="unknown")return`unknown: ${whyUnknown(fn)}`;let inputs=fn.counterexample?.inputs??[];return inputs.
length===0?"fails":`fails for ${code(assignments(inputs.slice(0,2))+(inputs.length>2?", \u2026":""))}`}function diagnosticItem(diagnostic,sourceUrl){return`- ${diagnostic.file===""?"tilecheck":sourceLink(
diagnostic,sourceUrl)}: ${prose(diagnostic.message)}`}function flagItem(flag,sourceUrl){let where=sourceLink(flag,flag.line===void 0?void 0:sourceUrl),more=flag.quotes.length>MAX_QUOTES?[`  - \u2026 and ${flag.
quotes.length-MAX_QUOTES} more`]:[],quotes=flag.quotes.slice(0,MAX_QUOTES).map(({label,text})=>`  - ${label}: ${code(text)}`);return[`- ${code(flag.name)} in ${where} ${flag.what}`,...quotes,...more].
join(`
`)}var MAX_RESULTS=25e3,MAX_BYTES=9e6,MAX_MESSAGE_BYTES=4e3,RULES={assertion:"An assertion fails on a concrete input",bounds:"An array access is out of bounds on a concrete input",overflow:"An operation \
overflows or is undefined on a concrete input",unknown:"A function was neither proved nor refuted",review:"An edit changes what is checked"};function renderSarif(report){let findings=findingsOf2(report),
results=[],notifications=[],bytes=0;for(let finding of findings){let isResult=finding.rule in RULES,entry={...isResult&&{ruleId:finding.rule},...entryOf(finding)};if(bytes+=Buffer.byteLength(JSON.stringify(
entry))+1,bytes>MAX_BYTES||results.length===MAX_RESULTS)break;(isResult?results:notifications).push(entry)}let leftOut=findings.length-results.length-notifications.length;leftOut>0&&notifications.push(
{level:"warning",message:{text:`Findings left out for size: ${leftOut}.`}});let log={$schema:"https://json.schemastore.org/sarif-2.1.0.json",version:"2.1.0",runs:[{tool:{driver:{name:"tilecheck",rules:Object.
entries(RULES).map(([id,text])=>({id,shortDescription:{text}}))}},invocations:[{executionSuccessful:report.errors.length===0,toolExecutionNotifications:notifications}],results}]};return`${JSON.stringify(
log)}
`}function entryOf({level,file,line,name,message}){let location={physicalLocation:{artifactLocation:{uri:uriOf(file)},region:{startLine:Math.max(1,line??1)}},...name!==void 0&&{logicalLocations:[{name,
kind:"function"}]}};return{level:level==="notice"?"note":level,message:{text:clip(message,MAX_MESSAGE_BYTES).replaceAll("](","] (")},...file!==""&&{locations:[location]}}}function uriOf(file){let path=Buffer.
from(file).toString().split("/").map(encodeURIComponent).join("/");return file.startsWith("/")?`file://${path}`:path}var import_node_os2=require("node:os"),import_node_util=require("node:util");var FORMATS=["text","json","markdown","sarif"],CHECKS=["assertions","bounds","overflow"],IDENTIFIER=/^[\p{L}_$][\p{L}\d_$]*$/u,OPTIONS2={function:{type:"string",multiple:!0},"assert-name":{type:"strin\
g",multiple:!0},include:{type:"string",multiple:!0},exclude:{type:"string",multiple:!0},base:{type:"string"},"exact-base":{type:"boolean"},snapshot:{type:"string"},shard:{type:"string"},"include-dir":{
type:"string",short:"I",multiple:!0},define:{type:"string",short:"D",multiple:!0},"compile-commands":{type:"string"},"data-model":{type:"string"},checks:{type:"string"},"assume-no-alias":{type:"boolea\
n"},"cross-check":{type:"boolean"},timeout:{type:"string"},"total-timeout":{type:"string"},jobs:{type:"string",short:"j"},format:{type:"string"},"fail-on":{type:"string"},dump:{type:"string"},help:{type:"\
boolean",short:"h"},version:{type:"boolean"}},UsageError=class extends Error{};function parseCommand(args){let{values,positionals,tokens}=(0,import_node_util.parseArgs)({args:[...args],options:OPTIONS2,
strict:!1,tokens:!0}),format=FORMATS.find(name2=>name2===values.format)??"text",[name,...paths]=positionals;try{for(let token of tokens)token.kind==="option"&&checkOption(token);if(values.help||name===
"help")return{kind:"help"};if(values.version)return{kind:"version"};if(name==="doctor")return{kind:"doctor",format};if(name==="verify"||name==="diff")return checkCommand(name,paths,values);throw new UsageError(
`${name?`unknown command "${name}"`:"no command was given"}: use verify, diff or doctor`)}catch(error){if(!(error instanceof UsageError))throw error;return{kind:"misuse",message:`${error.message}. See\
 \`tilecheck --help\`.`,format}}}function checkOption(token){let{name,rawName,value,inlineValue}=token;if(!Object.hasOwn(OPTIONS2,name)){let near=Object.keys(OPTIONS2).find(known=>name.length>2&&known.
startsWith(name.slice(0,3)));throw new UsageError(`unknown option ${rawName}${near?` (did you mean --${near}?)`:""}`)}if(OPTIONS2[name].type==="boolean"){if(value!==void 0)throw new UsageError(`${rawName}\
 takes no value`)}else if(!value||!inlineValue&&value.startsWith("-"))throw new UsageError(`${rawName} needs a value${value?`, not ${value}`:""}`)}function checkCommand(name,paths,values){if(name==="v\
erify"&&paths.length===0)throw new UsageError("verify needs a file or a folder");let settings={dataModel:oneOf("--data-model",values["data-model"]??"LP64",["LP64","ILP32"]),checks:(values.checks??"ass\
ertions,bounds").split(",").map(check2=>oneOf("--checks",check2.trim(),CHECKS)),assumeNoAlias:values["assume-no-alias"]??!1,assertNames:names("--assert-name",values["assert-name"]),timeoutSeconds:seconds(
"--timeout",values.timeout??"60"),crossCheck:values["cross-check"]??!1},defines=values.define??[],malformed=defines.find(definition=>!IDENTIFIER.test(definition.replace(/[=(].*/s,"")));if(malformed)throw new UsageError(
`-D takes NAME or NAME=VALUE, not "${malformed}"`);return{kind:"check",base:baseOf(name,values),paths,include:values.include??[],exclude:values.exclude??[],functionNames:names("--function",values.function),
shard:values.shard?shardOf(values.shard):void 0,includeDirs:values["include-dir"]??[],defines,compileCommands:values["compile-commands"],settings,totalSeconds:values["total-timeout"]?seconds("--total-\
timeout",values["total-timeout"]):1/0,jobs:values.jobs?jobsOf(values.jobs):(0,import_node_os2.availableParallelism)(),format:oneOf("--format",values.format??"text",FORMATS),failOn:oneOf("--fail-on",values["\
fail-on"]??(name==="diff"?"regression":"unproved"),FAIL_ON),dumpIr:values.dump!==void 0&&oneOf("--dump",values.dump,["ir"])==="ir",verdictFlags:verdictFlags(values)}}function baseOf(name,{base,snapshot,
"exact-base":exact=!1}){if(name==="verify"){if(base||snapshot||exact)throw new UsageError("verify compares with no base: use `tilecheck diff`");return}if(base&&snapshot)throw new UsageError("give eith\
er --base or --snapshot");if(base)return{kind:"revision",revision:base,exact};if(snapshot)return{kind:"snapshot",folder:snapshot};throw new UsageError("diff needs --base REV, such as --base origin/mai\
n")}function verdictFlags(values){let pair=(flag,value)=>value?[flag,value]:[];return[...(values["include-dir"]??[]).map(folder=>`-I${folder}`),...(values.define??[]).map(definition=>`-D${definition}`),
...pair("--compile-commands",values["compile-commands"]),...pair("--data-model",values["data-model"]),...pair("--checks",values.checks),...pair("--timeout",values.timeout==="60"?void 0:values.timeout),
...values["assume-no-alias"]?["--assume-no-alias"]:[],...(values["assert-name"]??[]).flatMap(name=>pair("--assert-name",name))]}function oneOf(flag,value,choices){let choice=choices.find(candidate=>candidate===
value);if(!choice)throw new UsageError(`${flag} takes ${choices.join(" or ")}, not "${value}"`);return choice}function names(flag,values=[]){let listed=values.flatMap(value=>value.split(",")).map(name=>name.
trim()),malformed=listed.find(name=>!IDENTIFIER.test(name));if(malformed!==void 0)throw new UsageError(`${flag} takes a C name, not "${malformed}"`);return listed}function seconds(flag,value){if(!/^\d*\.?\d+$/.
test(value)||Number(value)===0)throw new UsageError(`${flag} takes a number of seconds above 0, not "${value}"`);return Math.min(Number(value),168*3600)}function jobsOf(value){if(!/^[1-9]\d*$/.test(value))
throw new UsageError(`--jobs takes a whole number above 0, not "${value}"`);return Number(value)}function shardOf(value){let[index=0,count=0]=/^\d+\/\d+$/.test(value)?value.split("/").map(Number):[];if(index<
1||index>count)throw new UsageError(`--shard takes K/N with K from 1 to N, not "${value}"`);return{index,count}}var import_node_fs13=require("node:fs"),import_node_os3=require("node:os"),import_node_path15=require("node:path");var import_node_fs12=require("node:fs");var LARGEST_QUOTED_BYTES=16*1024*1024,QUOTED_WIDTH=160,BAR_WIDTH=20,CLEAR_LINE="\r\x1B[K";function wantsColour(stream){let{NO_COLOR,FORCE_COLOR,TERM}=process.env;return FORCE_COLOR?FORCE_COLOR!=="0":stream.
isTTY===!0&&!NO_COLOR&&TERM!=="dumb"}function progressLine(stream){let isLive=stream.isTTY===!0&&process.env.TERM!=="dumb";return{show({stage,done,total}){let bar="\u2588".repeat(Math.floor(BAR_WIDTH*
done/total)).padEnd(BAR_WIDTH,"\u2591");isLive&&stream.write(`${CLEAR_LINE}${bar} ${stage} ${done}/${total}`)},clear(){isLive&&stream.write(CLEAR_LINE)}}}function formatDiagnostic(level,diagnostic,style){
let paint=(code2,text)=>style.colour?`\x1B[${code2}m${text}\x1B[0m`:text,tone=level==="error"?"1;31":"1;33",{file,line,column,message}=diagnostic,place2=[oneLine(file)||"tilecheck",line,line&&column].
filter(Boolean).join(":"),lines2=[`${paint("1",`${place2}:`)} ${paint(tone,`${level}:`)} ${oneLine(message)}`],source=sourceLine(diagnostic,style.quotable);if(source){let start=Math.max(0,(column??0)-
QUOTED_WIDTH+40),shown=source.slice(start,start+QUOTED_WIDTH),gutter=String(line).padStart(5);lines2.push(`${gutter} | ${shown}`);let lead=column&&shown.slice(0,column-1-start).replace(/[^\t]/g," ");typeof lead==
"string"&&lines2.push(`${" ".repeat(gutter.length)} | ${lead}${paint(tone,"^")}`)}return`${lines2.join(`
`)}
`}function sourceLine({file,line},quotable){let path=canonical(file);if(!line||!quotable.some(root=>contains(canonical(root),path))||!isReadableFile(path)||(0,import_node_fs12.statSync)(path).size>LARGEST_QUOTED_BYTES)
return;let text=(0,import_node_fs12.readFileSync)(path,"utf8").replace(/^\uFEFF/,"");return text.includes("\0")?void 0:printable(text.split(/\r\n?|\n/)[line-1]??"")}function printReport(report,format,quotable){if(format!=="json"){let style={colour:wantsColour(process.stderr),quotable};for(let warning of report.warnings)process.stderr.write(formatDiagnostic("warni\
ng",warning,style));for(let error of report.errors)process.stderr.write(formatDiagnostic("error",error,style))}return print(render(report,format))}function print(text){return new Promise(resolve8=>process.
stdout.write(text,()=>resolve8()))}function render(report,format){switch(format){case"text":return renderText(report,{colour:wantsColour(process.stdout)});case"json":return`${JSON.stringify(report,void 0,
2)}
`;case"markdown":return renderMarkdown(report);case"sarif":return renderSarif(report)}}async function check(command2){let pool=openPool(command2.jobs),tools=locateTools(),progress=progressLine(process.stderr),{run,workspace}=await execute(command2,pool,tools,progress.show).catch(error=>({
run:failedRun(command2.base?"diff":"verify",{file:"",message:describeFailure(error)},command2.shard),workspace:process.cwd()}));progress.clear();let warnings=[...misconfiguredTools(tools).map(message=>({
file:"",message})),...run.warnings],report=buildReport({...run,warnings},command2.failOn,command2.verdictFlags);return pool.close(),await printReport(report,command2.format,[workspace,...command2.paths]),
exitCodeOf(report)}async function execute(command2,pool,tools,onProgress){let{base,functionNames,dumpIr,totalSeconds}=command2,options={...command2,onIr:text=>{process.stderr.write(`${printable(text)}\

`)}},sessionIn=(workspace,...copies)=>{let scope=createScope({...command2,workspace,onlyPaths:base!==void 0&&command2.paths.length>0}),settings={...command2.settings,tools,functionNames,dumpIr,workspace:[
...scope.roots,...copies]};return{pool,settings,scope,totalSeconds,onProgress}};if(!base)return{run:await runVerify(sessionIn(process.cwd()),options),workspace:process.cwd()};let folder=canonical((0,import_node_fs13.mkdtempSync)(
(0,import_node_path15.join)((0,import_node_os3.tmpdir)(),"tilecheck-base-")));process.once("exit",()=>(0,import_node_fs13.rmSync)(folder,{recursive:!0,force:!0}));let snapshot=base.kind==="snapshot"?loadSnapshot(
base.folder):await snapshotBase({cwd:process.cwd(),base:base.revision,exactBase:base.exact,folder});return{run:await runDiff(sessionIn(snapshot.root,folder),options,snapshot,folder),workspace:snapshot.
root}}function describeFailure(error){if(error instanceof GitError)return error.message;let{path}=error;return path?`${path}: ${causeOf(error)}. Check its permissions, and that TMPDIR is writable and \
has room.`:describeFault(error)}var import_node_module=require("node:module");var MARKS2={found:["32","\u2713"],missing:["33","-"],broken:["31","\u2717"]};async function doctor(format){let tools=locateTools(),findings=await examineTools(tools),warnings=misconfiguredTools(tools).
map(message=>({file:"",message}));if(format==="json")await print(`${JSON.stringify({version:1,tools:findings,warnings},void 0,2)}
`);else{let style={colour:wantsColour(process.stderr),quotable:[]};for(let warning of warnings)process.stderr.write(formatDiagnostic("warning",warning,style));await print(findings.map(formatFinding).join(
""))}return findings.some(({status,required})=>status==="broken"||required&&status==="missing")?2:0}function examineTools({z3,cbmc,daikonJar,java,preprocessor}){let version2=program=>probe(program,["-\
-version"]);return Promise.all([z3?examine("Z3",!0,z3,probeZ3,""):embeddedZ3(),examine("preprocessor",!0,preprocessor,version2,"Install gcc or clang, or set TILECHECK_CC."),examine("CBMC",!1,cbmc,version2,
"Optional: it finds more bugs, and proves bit-level code. Set TILECHECK_CBMC."),examine("Daikon",!1,java&&daikonJar,jar=>probe(java??"",["-cp",jar,"daikon.Daikon","--help"]),"Optional: it guesses more\
 invariants. Install Java, and set DAIKON_JAR."),examine("git",!1,findProgram("git"),version2,"Only `tilecheck diff` needs it.")])}async function examine(tool,required,path,run,advice){if(!path)return{
tool,required,status:"missing",detail:`not found. ${advice}`};let result2=await run(path);if(result2.kind==="broken")return{tool,required,status:"broken",detail:`${path} does not work: ${result2.cause}\
. Reinstall it.`};let version2=/\d+(\.\d+)+/.exec(result2.output)?.[0];return{tool,required,status:"found",detail:version2?`${version2}, ${path}`:path}}function embeddedZ3(){let finding={tool:"Z3",required:!0};
try{let{version:version2}=(0,import_node_module.createRequire)(bundleUrl)("z3-solver/package.json");return{...finding,status:"found",detail:`${version2}, embedded. A native z3 on PATH is faster.`}}catch{
return{...finding,status:"missing",detail:"not found. Install z3, or run `npm ci` for the embedded one."}}}function formatFinding({tool,status,required,detail}){let[code2,mark]=MARKS2[required&&status===
"missing"?"broken":status];return`${wantsColour(process.stdout)?`\x1B[${code2}m${mark}\x1B[0m`:mark} ${tool.padEnd(13)} ${oneLine(detail)}
`}var HELP=`tilecheck proves quantified array assertions in C, for every array size.

Usage
  tilecheck verify PATH...       check the targets in these files or folders
  tilecheck diff --base REV      check the targets that the working tree changes (PATH... narrows it)
  tilecheck doctor               show which tools were found

Choosing targets
  --function NAME                check only this function, whatever its assertions (repeatable)
  --assert-name NAME             treat NAME(...) as an assertion (repeatable)
  --include GLOB                 only targets in files that match (repeatable)
  --exclude GLOB                 no targets in files that match (repeatable)
  --base REV                     diff: compare with the merge base of REV and HEAD
  --exact-base                   diff: compare with REV itself, as a shallow clone must
  --snapshot DIR                 diff: compare with the base that the action saved, without git
  --shard K/N                    check only the Kth of N shares of the targets

Reading C
  -I DIR                         add an include folder (repeatable)
  -D NAME[=VALUE]                define a macro (repeatable)
  --compile-commands FILE        take includes and defines from a compile_commands.json
  --data-model LP64|ILP32        the sizes of long and of pointers (default LP64)

Checking
  --checks LIST                  of assertions, bounds, overflow (default assertions,bounds)
  --assume-no-alias              assume that pointer parameters do not overlap
  --cross-check                  have CBMC repeat the tile conditions; a disagreement is an error
  --timeout SECONDS              for each function (default 60)
  --total-timeout SECONDS        for the whole run; what is not reached is unknown
  --jobs N                       functions at once (default: the number of cores)

Output
  --format FORMAT                text (default), json, markdown or sarif
  --fail-on RULE                 never, violation, regression (default of diff) or unproved (default of verify)
  --dump ir                      print each target's intermediate form on standard error
  -h, --help                     show this help
  --version                      show the version

Exit code: 0 the gate passes, 1 it fails, 2 the work could not be done.
`;var command=parseCommand(process.argv.slice(2));async function main(){switch(command.kind){case"help":return print(HELP).then(()=>0);case"version":return print(`${version}
`).then(()=>0);case"doctor":return doctor(command.format);case"check":return check(command);case"misuse":return fail(command.message)}}function fail(message){let format="format"in command?command.format:
"text";if(format==="text")return Promise.resolve(complain(message));let report=buildReport(failedRun("verify",{file:"",message}),"unproved");return printReport(report,format,[]).then(()=>2)}function complain(message){
let style={colour:wantsColour(process.stderr),quotable:[]};return process.stderr.write(formatDiagnostic("error",{file:"",message},style)),2}for(let signal of["SIGINT","SIGTERM","SIGHUP"])process.on(signal,
()=>process.exit(128+import_node_os4.constants.signals[signal]));process.once("uncaughtException",error=>{fail(describeFault(error)).then(code2=>process.exit(code2))});process.stdout.on("error",error=>{
error.code!=="EPIPE"&&process.exit(complain(`the report could not be written: ${error.message}`))});process.stderr.on("error",()=>{});process.exitCode=2;main().then(code2=>process.exit(code2));
