export { isDocumentation } from '../../common/documentation.js';
