import type { Values } from '../../../../core/protocol/command';
import { wholeNumber } from '../../protocol/config/values';
import { MAX_HEADS } from '../../protocol/message/stage';

/** Ids among the form's values, which are kept between visits. The dots are of all the heads together. */
export const HEAD_DOTS = 'headDots';
export const HEAD_COUNT = 'headCount';
export const MAX_HEAD_DOTS = 4096;

export const headDotsOf = (values: Values): number | undefined => wholeNumber(values[HEAD_DOTS], 1, MAX_HEAD_DOTS);
export const headCountOf = (values: Values): number => wholeNumber(values[HEAD_COUNT], 1, MAX_HEADS) ?? 1;
