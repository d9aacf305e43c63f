/** True in the second suite, which also runs what would only repeat a behaviour in `npm test`, and slowly. */
export const IS_THOROUGH = process.env.THOROUGH === '1';

/** The rows of a table that only the second suite runs. */
export const ifThorough = (...rows) => (IS_THOROUGH ? rows : []);
