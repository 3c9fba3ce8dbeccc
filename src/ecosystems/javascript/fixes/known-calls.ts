// Lists what is known of calls whose code is not in the repository.
import { isBuiltin } from 'node:module';

/** Calling, constructing or reading one of these changes nothing, apart from what `CHANGES_ARGUMENT` lists. */
export const PURE_GLOBAL =
  /^(?:undefined|NaN|Infinity|arguments|Object|Reflect|Array|String|Number|Boolean|BigInt|Symbol|Math|JSON|Date|RegExp|Intl|Promise|Proxy|Function|(?:Weak)?(?:Map|Set)|WeakRef|\w*Error|\w+Array|ArrayBuffer|DataView|Buffer|URL(?:SearchParams)?|Text(?:En|De)coder|AbortController|Event(?:Target)?|parse(?:Int|Float)|is(?:NaN|Finite)|(?:en|de)codeURI(?:Component)?|atob|btoa|structuredClone|require|__dirname|__filename)$/;

/** These methods of `Object` and `Reflect` change their first argument. */
export const CHANGES_ARGUMENT =
  /^(?:assign|define(?:Property|Properties|Metadata)|set(?:PrototypeOf)?|deleteProperty|freeze|seal|apply|construct)$/;

/** Methods of strings, arrays and collections that change nothing. */
export const PURE_METHOD =
  /^(?:at|bind|charAt|charCodeAt|concat|endsWith|entries|every|exec|fill|filter|find(?:Index|Last)?|flat(?:Map)?|forEach|get|has(?:OwnProperty)?|includes|indexOf|join|keys|map|match|pad(?:End|Start)|reduce|repeat|replace(?:All)?|slice|some|split|startsWith|substring|test|to(?:Fixed|LowerCase|String|UpperCase|Sorted)|trim|values)$/;

/** Methods of arrays and collections that change only their own object. */
export const CHANGES_OWN_OBJECT = /^(?:add|clear|delete|pop|push|reverse|set|shift|sort|splice|unshift)$/;

const SETS_SOMETHING_UP =
  /^(?:config(?:ure)?|connect|define|extend|init(?:iali[sz]e)?|install|listen|mount|on|once|register\w*|render|setup|start|subscribe|use)$/;
const PURE_NODE_MODULE = /^(?:node:)?(?:async_hooks|crypto|events|module|os|path|url|util)$/;

/** A call of an external package whose result is kept, as in `const theme = createContext()`, mostly only makes a value. */
export function mayExternalCallWrite(specifier: string, functionName: string): boolean {
  return SETS_SOMETHING_UP.test(functionName) || (isBuiltin(specifier) && !PURE_NODE_MODULE.test(specifier));
}
