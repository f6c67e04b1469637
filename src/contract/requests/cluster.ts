export const CLUSTER_REQUESTS = {};

export type ClusterResponses = object;
